# Only Prometheus uses this Service, to find the pods.
apiVersion: v1
kind: Service
metadata:
  name: silt-worker
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: silt, app.kubernetes.io/component: worker }
  ports:
    - { name: metrics, port: 9464, targetPort: metrics }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: silt-worker
spec:
  replicas: 2
  selector:
    matchLabels: { app.kubernetes.io/name: silt, app.kubernetes.io/component: worker }
  template:
    metadata:
      labels: { app.kubernetes.io/name: silt, app.kubernetes.io/component: worker }
    spec:
      # Time to hand the blocks over, which takes a step and a checkpoint.
      terminationGracePeriodSeconds: 120
      automountServiceAccountToken: false
      enableServiceLinks: false
      # The default leaves a pod on a dead node for five minutes.
      tolerations:
        - { key: node.kubernetes.io/unreachable, operator: Exists, effect: NoExecute, tolerationSeconds: 60 }
        - { key: node.kubernetes.io/not-ready, operator: Exists, effect: NoExecute, tolerationSeconds: 60 }
      securityContext:
        runAsNonRoot: true
        runAsUser: 1000
        runAsGroup: 1000
        seccompProfile: { type: RuntimeDefault }
      containers:
        - name: worker
          image: silt-dns:0.1.0
          args: [worker]
          env:
            # The pod's own server, which nats-sidecar.yaml adds, and then the seed.
            - { name: SILT_NATS, value: "nats://127.0.0.1:4222,nats://silt-nats:4222" }
            - name: SILT_NATS_TOKEN
              valueFrom: { secretKeyRef: { name: silt-tokens, key: nats } }
            # A thread for each core of the request, which the limit exceeds.
            - name: SILT_THREADS
              valueFrom: { resourceFieldRef: { resource: requests.cpu } }
            - { name: SILT_METRICS, value: "0.0.0.0:9464" }
          ports:
            - { name: metrics, containerPort: 9464 }
          readinessProbe:
            httpGet: { path: /readyz, port: metrics }
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: metrics }
            timeoutSeconds: 5
            failureThreshold: 6
          # The limit has a core more for the thread that passes messages: one throttled worker holds up all.
          resources:
            requests: { cpu: "2", memory: 512Mi }
            limits: { cpu: "3", memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
      volumes:
        - { name: nats, configMap: { name: silt-nats } }
