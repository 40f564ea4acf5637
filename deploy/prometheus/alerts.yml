# "and silt_paused == 0" silences a rule during a pause, and also once the coordinator has exited and the gauge is gone.
groups:
  - name: silt
    rules:
      - alert: SiltStalled
        # Not silt_step, which goes back in a recovery.
        expr: increase(silt_steps_total[5m]) == 0 and silt_paused == 0
        for: 5m
        labels: { severity: critical }
        annotations:
          summary: The run takes no steps. Check that the broker and enough workers are up.

      - alert: SiltRecoveringOften
        # Halfway between three and four, since increase() extrapolates.
        expr: increase(silt_recoveries_total[30m]) > 3.5 and silt_paused == 0
        labels: { severity: warning }
        annotations:
          summary: The run keeps rolling back. Look for workers that are evicted or out of memory.

      - alert: SiltCheckpointStale
        expr: silt_checkpoint_age_seconds > 1800 and silt_paused == 0
        # The age also grows during a pause, so a resumed run gets time to write one.
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: A failure now would lose over half an hour of work. Check the case's checkpoint setting.

      - alert: SiltCoordinatorLost
        # A pod that ends leaves DNS, but one on a dead node stays there, down, until the warden marks it. Its successor
        # is no target while it waits for a node or the volume. So this compares the last time that a coordinator which
        # had answered was down for two minutes with the last time that any was up.
        expr: |
          max(max_over_time(timestamp(
            up{job="silt-coordinator", discovery!="static"} == 0
              and max_over_time(up{job="silt-coordinator"}[2m]) == 0
              and max_over_time(up{job="silt-coordinator"}[10m]) == 1
          )[1d:30s]))
          > max(max_over_time(timestamp(up{job="silt-coordinator"} == 1)[25h:30s]))
        labels: { severity: critical }
        annotations:
          summary: The coordinator stopped answering, and none has taken over. Check its node, its pod and the warden.

      - alert: SiltOffOwnServer
        expr: silt_nats_on_fallback == 1
        for: 10m
        labels: { severity: warning }
        annotations:
          summary: A process sends through another's NATS server, which slows the run. Check its own server's log.
