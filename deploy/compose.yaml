# A cluster on one machine. docs/deployment.md lists the variables.
name: silt

x-confined: &confined
  read_only: true
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]

x-nats-files:
  - &nats-conf ./nats.conf:/etc/nats/nats.conf:ro
  - &cluster-conf ./cluster.conf:/etc/nats/cluster.conf:ro
  - &with-nats ./with-nats.sh:/etc/nats/with-nats.sh:ro

x-silt: &silt
  <<: *confined
  build: { context: .., dockerfile: deploy/Dockerfile }
  entrypoint: [bash, /etc/nats/with-nats.sh, /etc/nats/cluster.conf, silt]
  depends_on: [nats]
  # Time to finish a step and write a checkpoint.
  stop_grace_period: 2m

x-server: &server # NATS parses a variable as configuration, so a bare token that starts with a digit can be a syntax error.
  QUOTED_TOKEN: '"${SILT_NATS_TOKEN:?set it in deploy/.env}"'
  QUOTED_SEED: '"nats://route:${SILT_NATS_TOKEN:?set it in deploy/.env}@nats:6222"'
  # With Go's default, a server's small heap is collected every few large messages.
  GOGC: "800"
  GOMEMLIMIT: 256MiB

x-broker: &broker
  <<: *server
  # The container's own server, and then the seed.
  SILT_NATS: nats://127.0.0.1:4222,nats://nats:4222
  SILT_NATS_TOKEN: ${SILT_NATS_TOKEN:?set it in deploy/.env}

services:
  # The seed of the NATS cluster. It introduces the other containers' servers, and stands in for one that is down.
  nats:
    <<: *confined
    image: nats:2.11-alpine
    user: "1000:1000"
    command: [--config, /etc/nats/cluster.conf]
    environment: *server
    volumes: [*nats-conf, *cluster-conf]
    restart: unless-stopped

  worker:
    <<: *silt
    command: [worker, --threads, "${THREADS:-1}", --metrics, "0.0.0.0:9464"]
    environment: *broker
    volumes: [*nats-conf, *cluster-conf, *with-nats]
    deploy:
      replicas: ${WORKERS:-2}
    restart: unless-stopped

  # It has no restart policy, since Compose cannot exempt statuses 2 and 3. Starting it again resumes the run.
  coordinator:
    <<: *silt
    command:
      - run
      - /cases/${CASE:-settling-sphere.yaml}
      - --resume
      - --workers
      - ${WORKERS:-2}
      - --blocks
      - ${BLOCKS:-1x1x4}
      - --grpc
      - 0.0.0.0:50051
      - --metrics
      - 0.0.0.0:9464
    environment:
      <<: *broker
      SILT_GRPC_TOKEN: ${SILT_GRPC_TOKEN:?set it in deploy/.env}
      # For `docker compose exec coordinator silt status`. The run itself takes --grpc.
      SILT_GRPC: 127.0.0.1:50051
    ports: ["127.0.0.1:50051:50051"]
    volumes: ["${CASES:-../examples}:/cases:ro", "runs:/data", *nats-conf, *cluster-conf, *with-nats]

  prometheus:
    image: prom/prometheus:v2.53.0
    ports: ["127.0.0.1:9090:9090"]
    volumes: ["./prometheus:/etc/prometheus:ro", "prometheus:/prometheus"]
    restart: unless-stopped

  grafana:
    image: grafana/grafana:11.1.0
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_PASSWORD:?set it in deploy/.env}
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/dashboards/silt.json
    ports: ["127.0.0.1:3000:3000"]
    volumes:
      - ./grafana/provisioning:/etc/grafana/provisioning:ro
      - ./grafana/dashboards:/etc/grafana/dashboards:ro
    depends_on: [prometheus]
    restart: unless-stopped

volumes:
  runs:
  prometheus:
