# The OpenTelemetry collector of docker-compose.yaml: OTLP in, Loki's OTLP endpoint out.
receivers:
  otlp:
    protocols:
      http:
        endpoint: 0.0.0.0:4318

exporters:
  otlp_http:
    endpoint: http://loki:3100/otlp

service:
  pipelines:
    logs:
      receivers: [otlp]
      exporters: [otlp_http]
