rule_files: [../config/alerts.yml]
tests:
  - interval: 1m
    input_series:
      # It changes between two bad states, which must not restart the wait.
      - {series: 'altpath_state{part="policy voice", state="refused"}', values: 1 1 stale}
      - {series: 'altpath_state{part="policy voice", state="withdrawn"}', values: _ _ 1 1}
      - {series: 'altpath_state{part="policy bulk", state="installed"}', values: 1x3}
      - {series: 'altpath_state{part="frr", state="stale"}', values: 1x3}
      - {series: altpath_policy_failovers_total, values: 0 0 2 2}
      - {series: altpath_policy_failover_seconds_total, values: 0 0 0.4 0.4}
    alert_rule_test:
      - {eval_time: 1m, alertname: AltpathPolicyNotInstalled, exp_alerts: []}
      - eval_time: 3m
        alertname: AltpathPolicyNotInstalled
        exp_alerts:
          - exp_labels: {severity: warning, part: policy voice}
            exp_annotations: {summary: The IGP carries the traffic of policy voice. 'altpath status' says why.}
      - eval_time: 3m
        alertname: AltpathFeedStale
        exp_alerts:
          - exp_labels: {severity: critical, part: frr}
            exp_annotations: {summary: "altpath hears nothing from frr, so its topology may be out of date."}
      - eval_time: 3m
        alertname: AltpathSlowFailover
        exp_alerts:
          - exp_labels: {severity: warning}
            exp_annotations: {summary: Policies take 200ms to leave a failed link.}
