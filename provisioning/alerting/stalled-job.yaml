apiVersion: 1

groups:
  - orgId: 1
    name: Batch jobs
    folder: Sovdev Waterfall
    interval: 1m
    rules:
      - uid: sovdev-stalled-job
        title: Batch job has stalled
        condition: C
        for: 0s
        # The query returns nothing while every job is well.
        noDataState: OK
        execErrState: Error
        dashboardUid: sovdev-waterfall
        panelId: 1
        annotations:
          # Grafana builds a notification's links to the dashboard and the panel from these two.
          __dashboardUid__: sovdev-waterfall
          __panelId__: '1'
          # Provisioning leaves annotations and query models as they are, so $ is not doubled here.
          summary: >-
            {{ $labels.job_function }} in {{ $labels.service_name }} has started, has not ended,
            and has logged no progress for 5 minutes.
        data:
          # A job is a service and a function, since progress lines do not carry the job's name. The query keeps the
          # latest start of each, unless an end is as late or the job has been heard from in the last 5 minutes.
          # Comparing times rather than counts lets a later run that completes clear the alert. It also means that a
          # replica that ends hides one that stalled, and that a start is forgotten after 24 hours.
          # The status words are those of src/spans/sovdev/runs/statusWords.ts.
          - refId: A
            datasourceUid: loki
            queryType: instant
            relativeTimeRange: { from: 86400, to: 0 }
            model:
              refId: A
              queryType: instant
              expr: |-
                (
                  max_over_time(
                    {service_name=~"sovdev-test.*"}
                      |~ "(?i)^Job ((re)?start(ed|ing|et)?|beg[iau]n|initiated|launched)[ :_-]"
                      | log_type="job.status" or logType="job.status"
                      | label_format job_function=`{{ or .function_name .functionName }}`
                      | label_format at=`{{ unixEpochMillis __timestamp__ }}`
                      | unwrap at [24h]
                  ) by (service_name, job_function)
                  unless
                  (
                    max_over_time(
                      {service_name=~"sovdev-test.*"}
                        |~ "(?i)^Job ((partial(ly)?.?)?(complete|finished|done|succe|fullført|ferdig|(ok|end|ended)[ :_-])|[^:]*(fail(ed|ure)?|error(ed)?|abort(ed)?|crashed|cancell?ed|timed?.?out|killed|terminated|interrupted|feilet|avbrutt)[ :_-])"
                        | log_type="job.status" or logType="job.status"
                        | label_format job_function=`{{ or .function_name .functionName }}`
                        | label_format at=`{{ unixEpochMillis __timestamp__ }}`
                        | unwrap at [24h]
                    ) by (service_name, job_function)
                    >=
                    max_over_time(
                      {service_name=~"sovdev-test.*"}
                        |~ "(?i)^Job ((re)?start(ed|ing|et)?|beg[iau]n|initiated|launched)[ :_-]"
                        | log_type="job.status" or logType="job.status"
                        | label_format job_function=`{{ or .function_name .functionName }}`
                        | label_format at=`{{ unixEpochMillis __timestamp__ }}`
                        | unwrap at [24h]
                    ) by (service_name, job_function)
                  )
                )
                unless
                sum by (service_name, job_function) (
                  count_over_time(
                    {service_name=~"sovdev-test.*"}
                      | log_type=~"job.(status|progress)" or logType=~"job.(status|progress)"
                      | label_format job_function=`{{ or .function_name .functionName }}` [5m]
                  )
                )
          - refId: B
            datasourceUid: __expr__
            relativeTimeRange: { from: 0, to: 0 }
            model:
              refId: B
              type: reduce
              reducer: last
              expression: A
          - refId: C
            datasourceUid: __expr__
            relativeTimeRange: { from: 0, to: 0 }
            model:
              refId: C
              type: threshold
              expression: B
              conditions:
                - evaluator: { type: gt, params: [0] }
