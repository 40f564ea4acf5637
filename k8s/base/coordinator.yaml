apiVersion: v1
kind: Service
metadata:
  name: silt-coordinator
spec:
  clusterIP: None
  # A run that waits for workers is not ready, and that is when it most needs watching.
  publishNotReadyAddresses: true
  selector: { app.kubernetes.io/name: silt, app.kubernetes.io/component: coordinator }
  ports:
    - { name: grpc, port: 50051, targetPort: grpc }
    - { name: metrics, port: 9464, targetPort: metrics }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: silt-coordinator
spec:
  backoffLimit: 10
  # With this policy a pod is replaced only once it has failed. On a dead node, the warden sees to that.
  podFailurePolicy:
    rules:
      # Bad input and a diverged solution would only happen again.
      - action: FailJob
        onExitCodes: { containerName: coordinator, operator: In, values: [2, 3] }
      # Drains, preemptions and dead nodes do not use up the retries.
      - action: Ignore
        onPodConditions:
          - { type: DisruptionTarget, status: "True" }
  template:
    metadata:
      labels: { app.kubernetes.io/name: silt, app.kubernetes.io/component: coordinator }
    spec:
      restartPolicy: Never
      # Time to finish a step and write a checkpoint.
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
        fsGroup: 1000
      containers:
        - name: coordinator
          image: silt-dns:0.1.0
          # On an empty volume, --resume starts afresh.
          args: [run, /case/case.yaml, --resume, --grpc, "0.0.0.0:50051"]
          env:
            - { name: SILT_OUT, value: /data/run }
            # The same bits need the same layout, however many workers a restart finds.
            - { name: SILT_BLOCKS, value: 1x1x4 }
            - { name: SILT_WORKERS, value: "2" }
            # A new node can take minutes to come up.
            - { name: SILT_WAIT, value: "600" }
            # The pod's own server, which nats-sidecar.yaml adds, and then the seed.
            - { name: SILT_NATS, value: "nats://127.0.0.1:4222,nats://silt-nats:4222" }
            - name: SILT_NATS_TOKEN
              valueFrom: { secretKeyRef: { name: silt-tokens, key: nats } }
            - name: SILT_GRPC_TOKEN
              valueFrom: { secretKeyRef: { name: silt-tokens, key: grpc } }
            # For "kubectl exec ... silt status". The run itself takes --grpc.
            - { name: SILT_GRPC, value: "127.0.0.1:50051" }
            - { name: SILT_METRICS, value: "0.0.0.0:9464" }
          ports:
            - { name: grpc, containerPort: 50051 }
            - { name: metrics, containerPort: 9464 }
          # Particles are placed before the server listens.
          startupProbe:
            httpGet: { path: /healthz, port: metrics }
            timeoutSeconds: 5
            failureThreshold: 60
          readinessProbe:
            httpGet: { path: /readyz, port: metrics }
            timeoutSeconds: 5
          livenessProbe:
            httpGet: { path: /healthz, port: metrics }
            timeoutSeconds: 10
            failureThreshold: 12
          resources:
            requests: { cpu: "1", memory: 512Mi }
            limits: { cpu: "2", memory: 1Gi }
          securityContext:
            allowPrivilegeEscalation: false
            readOnlyRootFilesystem: true
            capabilities: { drop: [ALL] }
          volumeMounts:
            - { name: case, mountPath: /case, readOnly: true }
            - { name: runs, mountPath: /data }
      volumes:
        - { name: case, configMap: { name: silt-case } }
        - { name: runs, persistentVolumeClaim: { claimName: silt-runs } }
        - { name: nats, configMap: { name: silt-nats } }
