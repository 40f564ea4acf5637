# The seed of the NATS cluster. It introduces the pods' own servers, and stands in for one that is down.
apiVersion: v1
kind: Service
metadata:
  name: silt-nats
spec:
  selector: { app.kubernetes.io/name: silt, app.kubernetes.io/component: nats }
  ports:
    - { name: client, port: 4222, targetPort: client }
---
# It has no address of its own, since the seed passes on the address that it sees a server come from.
apiVersion: v1
kind: Service
metadata:
  name: silt-nats-seed
spec:
  clusterIP: None
  selector: { app.kubernetes.io/name: silt, app.kubernetes.io/component: nats }
  ports:
    - { name: routes, port: 6222, targetPort: routes }
---
apiVersion: apps/v1
kind: Deployment
metadata:
  name: silt-nats
spec:
  replicas: 1
  # Two seeds at once could each gather a cluster of their own.
  strategy: { type: Recreate }
  selector:
    matchLabels: { app.kubernetes.io/name: silt, app.kubernetes.io/component: nats }
  template:
    metadata:
      labels: { app.kubernetes.io/name: silt, app.kubernetes.io/component: nats }
    spec:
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
        - name: nats
          image: nats:2.11-alpine
          command: [nats-server]
          args: [--config, /etc/nats/cluster.conf]
          env:
            - name: SILT_NATS_TOKEN
              valueFrom: { secretKeyRef: { name: silt-tokens, key: nats } }
            # NATS parses a variable as configuration, so a bare token that starts with a digit can be a syntax error.
            - { name: QUOTED_TOKEN, value: '"$(SILT_NATS_TOKEN)"' }
            - { name: QUOTED_SEED, value: '"nats://route:$(SILT_NATS_TOKEN)@silt-nats-seed:6222"' }
            # With Go's default, a server's small heap is collected every few large messages.
            - { name: GOGC, value: "800" }
            - name: GOMEMLIMIT
              valueFrom: { resourceFieldRef: { resource: requests.memory } }
          ports:
            - { name: client, containerPort: 4222 }
            - { name: routes, containerPort: 6222 }
            - { name: monitor, containerPort: 8222 }
          readinessProbe:
            httpGet: { path: /healthz, port: monitor }
            periodSeconds: 2
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: monitor }
            timeoutSeconds: 5
            failureThreshold: 6
          resources:
            requests: { cpu: 500m, memory: 256Mi }
            limits: { cpu: "2", memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: configuration, mountPath: /etc/nats, readOnly: true }
      volumes:
        - { name: configuration, configMap: { name: silt-nats } }
