# From the repository's root: docker build -f deploy/Dockerfile -t silt-dns .
FROM node:24-bookworm-slim AS build
WORKDIR /build
COPY . .
# No dependency needs its install script, so the image needs no compiler.
RUN npm ci --ignore-scripts --no-audit --no-fund
# Packing builds, and picks the files that a published package has.
RUN npm pack && tar xzf silt-dns-*.tgz && cp package-lock.json package/
WORKDIR /build/package
RUN npm ci --omit=dev --ignore-scripts --no-audit --no-fund

FROM nats:2.11-alpine AS nats

FROM node:24-bookworm-slim
# For Compose, where each container runs its own server.
COPY --from=nats /usr/local/bin/nats-server /usr/local/bin/nats-server
COPY --from=build /build/package /opt/silt
RUN ln -s /opt/silt/bin/silt.js /usr/local/bin/silt && mkdir /data && chown 1000:1000 /data
# A number, since Kubernetes cannot tell that a name is not root.
USER 1000:1000
WORKDIR /data
# No shell in between, so that SIGTERM reaches Silt.
ENTRYPOINT ["silt"]
CMD ["--help"]
