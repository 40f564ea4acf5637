# Holds the volume open for "kubectl cp", which cannot read from a pod that has ended.
apiVersion: v1
kind: Pod
metadata:
  name: silt-results
spec:
  restartPolicy: Never
  terminationGracePeriodSeconds: 1
  automountServiceAccountToken: false
  securityContext:
    runAsNonRoot: true
    runAsUser: 1000
    runAsGroup: 1000
    seccompProfile: { type: RuntimeDefault }
  containers:
    - name: results
      image: busybox:1.36
      command: [sleep, "86400"]
      resources:
        limits: { cpu: 500m, memory: 128Mi }
      securityContext:
        allowPrivilegeEscalation: false
        readOnlyRootFilesystem: true
        capabilities: { drop: [ALL] }
      volumeMounts:
        - { name: runs, mountPath: /data, readOnly: true }
  volumes:
    - { name: runs, persistentVolumeClaim: { claimName: silt-runs } }
