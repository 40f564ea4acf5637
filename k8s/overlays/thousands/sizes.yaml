# 32 blocks on 8 workers of 4 threads.
apiVersion: apps/v1
kind: Deployment
metadata:
  name: silt-worker
spec:
  replicas: 8
  template:
    spec:
      terminationGracePeriodSeconds: 300
      initContainers:
        - name: nats
          resources:
            requests: { cpu: 500m, memory: 512Mi }
      containers:
        - name: worker
          # The memory limit lets one survivor hold every block.
          resources:
            requests: { cpu: "4", memory: 1Gi }
            limits: { cpu: "5", memory: 8Gi }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: silt-coordinator
spec:
  template:
    spec:
      terminationGracePeriodSeconds: 300
      initContainers:
        - name: nats
          resources:
            requests: { cpu: 500m, memory: 512Mi }
      containers:
        - name: coordinator
          env:
            - { name: SILT_BLOCKS, value: 1x1x32 }
            - { name: SILT_WORKERS, value: "8" }
            - { name: SILT_OUT, value: /data/thousands }
          resources:
            requests: { cpu: "2", memory: 2Gi }
            limits: { cpu: "3", memory: 4Gi }
---
apiVersion: v1
kind: PersistentVolumeClaim
metadata:
  name: silt-runs
spec:
  resources:
    requests: { storage: 50Gi }
