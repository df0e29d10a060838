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
          summary: >-
            {{ $labels.job_function }} in {{ $labels.service_name }} has started, has not ended,
            and has logged no progress for 5 minutes.
        data:
          # A job is a service and a function, since progress lines do not carry the job's name. The query keeps the
          # latest start of each, unless an end is as late or the job has been heard from in the last 5 minutes.
          # Comparing times rather than counts lets a later run that completes clear the alert.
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
                      |~ "(?i)^Job ((re)?start(ed|ing)?|begun|initiated|launched)[ :]"
                      | log_type="job.status" or logType="job.status"
                      | label_format job_function=`{{ or .function_name .functionName }}`
                      | label_format at=`{{ unixEpochMillis __timestamp__ }}`
                      | unwrap at [24h]
                  ) by (service_name, job_function)
                  unless
                  (
                    max_over_time(
                      {service_name=~"sovdev-test.*"}
                        |~ "(?i)^Job (completed?|finished|done|succeeded|success|ended|failed|failure|error|aborted|crashed|cancell?ed|timed ?out|killed)[ :]"
                        | log_type="job.status" or logType="job.status"
                        | label_format job_function=`{{ or .function_name .functionName }}`
                        | label_format at=`{{ unixEpochMillis __timestamp__ }}`
                        | unwrap at [24h]
                    ) by (service_name, job_function)
                    >=
                    max_over_time(
                      {service_name=~"sovdev-test.*"}
                        |~ "(?i)^Job ((re)?start(ed|ing)?|begun|initiated|launched)[ :]"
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
