# Grafana with both plugins, Loki, an OpenTelemetry collector, and the demo workloads.
#
#   npm ci && npm run build && docker compose up
#
# Grafana is then at http://localhost:3000 with no login, so every port is on loopback.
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
    volumes:
      - ./dist:/var/lib/grafana/plugins/sovdev-waterfall-panel:ro
      - ./dist-explore:/var/lib/grafana/plugins/sovdev-waterfall-datasource:ro
      - ./provisioning:/etc/grafana/provisioning:ro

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
