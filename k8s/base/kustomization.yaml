# The Secret silt-tokens is not here: create it first, as docs/deployment.md shows.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [nats.yaml, worker.yaml, volume.yaml, coordinator.yaml, warden.yaml, network-policy.yaml]
patches:
  - path: nats-sidecar.yaml
    target: { kind: "(Deployment|Job)", name: "silt-(worker|coordinator)" }
configMapGenerator:
  - name: silt-case
    files: [case.yaml]
  - name: silt-nats
    files: [nats.conf, cluster.conf]
  - name: silt-warden
    files: [warden.mjs]
