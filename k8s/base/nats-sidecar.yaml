# A NATS server in each worker's pod and in the coordinator's, so that no server carries more than its own pod's
# messages. The kustomization applies this patch to both.
- op: add
  path: /spec/template/spec/initContainers
  value:
    - name: nats
      # This makes it a sidecar: it is up before Silt starts, and is stopped only once Silt has handed over and
      # ended. Nor does it keep the Job from completing.
      restartPolicy: Always
      image: nats:2.11-alpine
      command: [nats-server]
      args: [--config, /etc/nats/cluster.conf]
      env:
        - name: SILT_NATS_TOKEN
          valueFrom: { secretKeyRef: { name: silt-tokens, key: nats } }
        # nats.yaml gives the reasons for these.
        - { name: QUOTED_TOKEN, value: '"$(SILT_NATS_TOKEN)"' }
        - { name: QUOTED_SEED, value: '"nats://route:$(SILT_NATS_TOKEN)@silt-nats-seed:6222"' }
        - { name: GOGC, value: "800" }
        - name: GOMEMLIMIT
          valueFrom: { resourceFieldRef: { resource: requests.memory } }
      ports:
        - { name: client, containerPort: 4222 }
        - { name: routes, containerPort: 6222 }
        - { name: monitor, containerPort: 8222 }
      startupProbe:
        httpGet: { path: /healthz, port: monitor }
        periodSeconds: 1
        timeoutSeconds: 5
        failureThreshold: 60
      livenessProbe:
        httpGet: { path: /healthz, port: monitor }
        timeoutSeconds: 5
        failureThreshold: 6
      resources:
        requests: { cpu: 250m, memory: 256Mi }
        limits: { cpu: "2", memory: 1Gi }
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: { drop: [ALL] }
      volumeMounts:
        - { name: nats, mountPath: /etc/nats, readOnly: true }
