# promtool test rules deploy/prometheus/alerts.test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m

tests:
  - name: a healthy run with three recoveries raises nothing
    interval: 1m
    input_series:
      - { series: silt_steps_total, values: 0+60x60 }
      - { series: silt_recoveries_total, values: 0x20 1 2 3x40 }
      - { series: silt_checkpoint_age_seconds, values: 200x60 }
      - { series: silt_paused, values: 0x60 }
    promql_expr_test: &silent
      - { expr: "count_over_time(ALERTS{alertstate='firing'}[1h])", eval_time: 60m, exp_samples: [] }

  - name: a stall fires after ten minutes, and ends with the next step
    interval: 1m
    input_series:
      - { series: silt_steps_total, values: 0+60x10 600x14 660+60x10 }
      - { series: silt_paused, values: 0x40 }
    alert_rule_test:
      - { alertname: SiltStalled, eval_time: 18m }
      - alertname: SiltStalled
        eval_time: 20m
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: The run takes no steps. Check that the broker and enough workers are up.
      - { alertname: SiltStalled, eval_time: 26m }

  - name: four recoveries in half an hour fire, until they are old
    interval: 1m
    input_series:
      - { series: silt_recoveries_total, values: 0x30 1 2 3 4x40 }
      - { series: silt_paused, values: 0x70 }
    alert_rule_test:
      - { alertname: SiltRecoveringOften, eval_time: 33m }
      - alertname: SiltRecoveringOften
        eval_time: 34m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: The run keeps rolling back. Look for workers that are evicted or out of memory.
      - { alertname: SiltRecoveringOften, eval_time: 65m }

  - name: a stale checkpoint fires, until one is written
    interval: 1m
    input_series:
      - { series: silt_checkpoint_age_seconds, values: 0+60x45 0+60x10 }
      - { series: silt_paused, values: 0x60 }
    alert_rule_test:
      - { alertname: SiltCheckpointStale, eval_time: 40m }
      - alertname: SiltCheckpointStale
        eval_time: 41m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A failure now would lose over half an hour of work. Check the case's checkpoint setting.
      - { alertname: SiltCheckpointStale, eval_time: 46m }

  - name: a long pause raises nothing, nor do the minutes after it
    interval: 1m
    input_series:
      - { series: silt_steps_total, values: 600x51 660+60x10 }
      - { series: silt_recoveries_total, values: 0 5x60 }
      - { series: silt_checkpoint_age_seconds, values: 0+60x55 0+60x5 }
      - { series: silt_paused, values: 1x50 0x10 }
    promql_expr_test: *silent

  - name: a run that has ended raises nothing
    interval: 1m
    input_series:
      - { series: silt_steps_total, values: 0+60x10 600x6 stale }
      - { series: silt_paused, values: 0x17 stale }
    promql_expr_test: *silent

  - name: a coordinator on a dead node fires, also while there is no target, until its successor answers
    interval: 1m
    input_series:
      - { series: 'up{job="silt-coordinator", instance="old"}', values: 1x10 0x4 stale }
      - { series: 'up{job="silt-coordinator", instance="new"}', values: _x40 0 0 1x10 0 stale }
    alert_rule_test:
      - { alertname: SiltCoordinatorLost, eval_time: 11m }
      - alertname: SiltCoordinatorLost
        eval_time: 14m
        exp_alerts: &lost
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: The coordinator stopped answering, and none has taken over. Check its node, its pod and the warden.
      - { alertname: SiltCoordinatorLost, eval_time: 41m, exp_alerts: *lost }
      - { alertname: SiltCoordinatorLost, eval_time: 43m }
      # The successor has finished the run.
      - { alertname: SiltCoordinatorLost, eval_time: 70m }

  - name: a coordinator that is never marked as failed keeps firing
    interval: 1m
    input_series:
      - { series: 'up{job="silt-coordinator"}', values: 1x10 0x200 }
    alert_rule_test:
      - { alertname: SiltCoordinatorLost, eval_time: 200m, exp_alerts: *lost }

  - name: a slow start, a missed scrape, a last scrape after the end and a dead worker raise nothing
    interval: 1m
    input_series:
      - { series: 'up{job="silt-coordinator", instance="first"}', values: 1x5 0 stale }
      - { series: 'up{job="silt-coordinator", instance="second"}', values: _x10 0x9 1x10 0 1x10 0 stale }
      - { series: 'up{job="silt-worker"}', values: 1x45 0x15 }
    promql_expr_test: *silent

  - name: a run that has ended under Compose raises nothing
    interval: 1m
    input_series:
      - { series: 'up{job="silt-coordinator", discovery="static"}', values: 1x10 0x50 }
    promql_expr_test: *silent

  - name: a server's restart raises nothing, and a long absence does
    interval: 1m
    input_series:
      - { series: silt_nats_on_fallback, values: 0x4 1x2 0x11 1x20 }
    alert_rule_test:
      - { alertname: SiltOffOwnServer, eval_time: 7m }
      - { alertname: SiltOffOwnServer, eval_time: 28m }
      - alertname: SiltOffOwnServer
        eval_time: 31m
        exp_alerts:
          - exp_labels: { severity: warning }
            exp_annotations:
              summary: A process sends through another's NATS server, which slows the run. Check its own server's log.
