apiVersion: 1
providers:
  - name: Silt
    type: file
    options: { path: /etc/grafana/dashboards }
