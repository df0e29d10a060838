apiVersion: 1

datasources:
  - name: Loki
    uid: loki
    type: loki
    access: proxy
    url: http://loki:3100
    isDefault: true
    jsonData:
      maxLines: 1000
      # A click on a line's trace id in Explore opens the waterfall beside the logs.
      # Provisioning expands environment variables, so a literal $ is written $$.
      derivedFields:
        - name: TraceID
          matcherType: label
          matcherRegex: trace_id
          datasourceUid: sovdev-waterfall
          url: $${__value.raw}
          urlDisplayLabel: Waterfall
        # The label's name in sovdev-logger 1.0.0.
        - name: TraceID (1.0.0)
          matcherType: label
          matcherRegex: traceId
          datasourceUid: sovdev-waterfall
          url: $${__value.raw}
          urlDisplayLabel: Waterfall

  - name: Sovdev Waterfall
    uid: sovdev-waterfall
    type: sovdev-waterfall-datasource
    access: proxy
    jsonData:
      lokiUid: loki
      selector: '{service_name=~".+"}'
