apiVersion: 1

providers:
  - name: sovdev-waterfall
    type: file
    allowUiUpdates: true
    options:
      path: /etc/grafana/provisioning/dashboards
