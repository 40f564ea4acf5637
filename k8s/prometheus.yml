# Add these jobs to your Prometheus. They find the pods through DNS, so it needs no rights in the namespace "silt".
scrape_configs:
  - job_name: silt-coordinator
    scrape_interval: 15s
    dns_sd_configs:
      - { names: [silt-coordinator.silt.svc.cluster.local], type: A, port: 9464 }
  - job_name: silt-worker
    scrape_interval: 15s
    dns_sd_configs:
      - { names: [silt-worker.silt.svc.cluster.local], type: A, port: 9464 }
