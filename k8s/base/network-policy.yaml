# Shuts out everything but what this and the next policies allow.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silt-deny
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: silt }
  policyTypes: [Ingress, Egress]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silt-nats
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: silt, app.kubernetes.io/component: nats }
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: silt }
      ports: [{ port: 4222 }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silt-routes
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: silt }
    matchExpressions:
      - { key: app.kubernetes.io/component, operator: In, values: [nats, worker, coordinator] }
  policyTypes: [Ingress, Egress]
  # Every server has a route to every other. The warden's own policy keeps it out.
  ingress:
    - from:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: silt }
      ports: [{ port: 6222 }]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: silt }
      ports: [{ port: 6222 }]
    # The seed looks its own name up, like the others.
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silt-solver
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: silt }
    matchExpressions:
      - { key: app.kubernetes.io/component, operator: In, values: [worker, coordinator] }
  policyTypes: [Ingress, Egress]
  ingress:
    - from:
        - namespaceSelector:
            matchLabels: { silt-metrics: allowed }
      ports: [{ port: 9464 }]
    - from:
        - podSelector:
            matchLabels: { silt-control: allowed }
      ports: [{ port: 50051 }]
  egress:
    - to:
        - podSelector:
            matchLabels: { app.kubernetes.io/name: silt, app.kubernetes.io/component: nats }
      ports: [{ port: 4222 }]
    # To any address, since clusters differ in where DNS runs.
    - ports: [{ port: 53, protocol: UDP }, { port: 53, protocol: TCP }]
---
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: silt-warden
spec:
  podSelector:
    matchLabels: { app.kubernetes.io/name: silt, app.kubernetes.io/component: warden }
  policyTypes: [Egress]
  egress:
    # The API server's usual ports. Its address differs from cluster to cluster.
    - ports: [{ port: 443 }, { port: 6443 }, { port: 8443 }]
