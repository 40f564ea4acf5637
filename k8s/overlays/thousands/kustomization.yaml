apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
bases: [../../base]
patchesStrategicMerge: [sizes.yaml]
configMapGenerator:
  - name: silt-case
    behavior: replace
    files: [case.yaml]
