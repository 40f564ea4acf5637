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
