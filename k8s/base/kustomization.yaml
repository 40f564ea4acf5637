# The Secret silt-tokens is not here: create it first, as docs/deployment.md shows.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [nats.yaml, worker.yaml, volume.yaml, coordinator.yaml, warden.yaml, network-policy.yaml]
patchesJson6902:
  - { path: nats-sidecar.yaml, target: { group: apps, version: v1, kind: Deployment, name: silt-worker } }
  - { path: nats-sidecar.yaml, target: { group: batch, version: v1, kind: Job, name: silt-coordinator } }
configMapGenerator:
  - name: silt-case
    files: [case.yaml]
  - name: silt-nats
    files: [nats.conf, cluster.conf]
  - name: silt-warden
    files: [warden.mjs]
