# Grafana with both plugins, Loki, an OpenTelemetry collector, and the demo workloads.
#
#   npm ci && npm run build && docker compose up
#
# Grafana is then at http://localhost:3000 with no login, so every port is on loopback.
# Grafana has deprecated the anonymous Admin role. If Explore or editing is missing, sign in as admin, password admin.
# Your own services can send OTLP logs to http://localhost:4318.
services:
  grafana:
    image: grafana/grafana:${GRAFANA_TAG:-13.2.0}
    depends_on:
      loki:
        condition: service_healthy
    ports:
      - 127.0.0.1:3000:3000
    environment:
      GF_AUTH_ANONYMOUS_ENABLED: 'true'
      GF_AUTH_ANONYMOUS_ORG_ROLE: Admin
      GF_DASHBOARDS_DEFAULT_HOME_DASHBOARD_PATH: /etc/grafana/provisioning/dashboards/sovdev-waterfall.json
      GF_PLUGINS_ALLOW_LOADING_UNSIGNED_PLUGINS: sovdev-waterfall-panel,sovdev-waterfall-datasource
      # From 13.2 the Loki data source is a bundled plugin, which Grafana would stop and replace at startup.
      GF_PLUGINS_PREINSTALL_AUTO_UPDATE: 'false'
    volumes:
      - ./dist:/var/lib/grafana/plugins/sovdev-waterfall-panel:ro
      - ./dist-explore:/var/lib/grafana/plugins/sovdev-waterfall-datasource:ro
      # One by one, since Grafana logs an error for each of its other provisioning folders that is missing.
      - ./provisioning/alerting:/etc/grafana/provisioning/alerting:ro
      - ./provisioning/dashboards:/etc/grafana/provisioning/dashboards:ro
      - ./provisioning/datasources:/etc/grafana/provisioning/datasources:ro

  # The image's own configuration accepts OTLP and structured metadata.
  loki:
    image: grafana/loki:3.7.6
    healthcheck:
      test: [CMD, /usr/bin/loki, -health]
      interval: 5s
      retries: 24

  collector:
    image: otel/opentelemetry-collector-contrib:0.160.0
    depends_on:
      loki:
        condition: service_healthy
    command: [--config=/etc/otelcol-contrib/config.yaml]
    ports:
      - 127.0.0.1:4318:4318
    volumes:
      - ./demo/collector.yaml:/etc/otelcol-contrib/config.yaml:ro

  demo:
    image: node:20.20.2-alpine
    depends_on: [collector]
    init: true
    user: node
    command: [node, /demo/send.js, 'http://collector:4318/v1/logs']
    volumes:
      - ./build/demo:/demo:ro
