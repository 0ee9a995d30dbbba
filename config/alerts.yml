# Prometheus alert rules for altpath. Name this file under rule_files, and scrape with the job "altpath".
groups:
  - name: altpath
    rules:
      - alert: AltpathDown
        expr: up{job="altpath"} == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: altpath on {{ $labels.instance }} does not answer, so it steers nothing.

      - alert: AltpathPolicyNotInstalled
        expr: sum without (state) (altpath_state{part=~"policy .+", state=~"withdrawn|refused"}) > 0
        for: 2m
        labels: {severity: warning}
        annotations:
          summary: The IGP carries the traffic of {{ $labels.part }}. 'altpath status' says why.

      - alert: AltpathFeedStale
        expr: sum without (state) (altpath_state{state=~"connecting|stale"}) > 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: altpath hears nothing from {{ $labels.part }}, so its topology may be out of date.

      - alert: AltpathSlowFailover
        expr: increase(altpath_policy_failover_seconds_total[15m]) / increase(altpath_policy_failovers_total[15m]) > 0.05
        labels: {severity: warning}
        annotations:
          summary: Policies take {{ $value | humanizeDuration }} to leave a failed link.

      - alert: AltpathDrainForgotten
        expr: altpath_drains > 0
        for: 1d
        labels: {severity: info}
        annotations:
          summary: Something has been drained for a day. 'altpath status' lists the drains.

      - alert: AltpathFlapping
        expr: altpath_held_down > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: A link or node keeps failing and returning. 'altpath events' names it.

      - alert: AltpathNoPath
        expr: altpath_routes_no_path > 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: Class {{ $labels.class }} has no path on {{ $value }} routes. 'altpath explain' says why.

      - alert: AltpathProblem
        expr: altpath_problems{part!~"policy .+"} > 0
        for: 10m
        labels: {severity: warning}
        annotations:
          summary: altpath's part {{ $labels.part }} reports a problem. 'altpath status' spells it out.

      - alert: AltpathCertificateExpires
        expr: altpath_certificate_expiry_timestamp_seconds - time() < 14 * 86400
        labels: {severity: warning}
        annotations:
          summary: The certificate of {{ $labels.subject }} expires within two weeks.
