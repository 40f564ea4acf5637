# The manifests are in base/, since an overlay may not lie inside the folder that it builds on.
# "bases", "patchesStrategicMerge" and "patchesJson6902" are the spellings that both old and current kubectl read.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
bases: [base]
