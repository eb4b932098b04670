# promtool fires an alert when the metrics pass its threshold, and not before.
source tests/lib.sh

example_project
run framework migrate generate
run framework generate --offline
run promtool check rules generated/prometheus/alerts.yml
write test.yml <<'YAML'
rule_files: [generated/prometheus/alerts.yml]
tests:
  - interval: 1m
    input_series:
      - {series: 'http_requests_total{status="200"}', values: 0+100x30}
      - {series: 'http_requests_total{status="500"}', values: 0+1x15 65+50x15}
    alert_rule_test:
      - {eval_time: 10m, alertname: ErrorRateExceeds, exp_alerts: []}
      - eval_time: 25m
        alertname: ErrorRateExceeds
        exp_alerts:
          - exp_labels: {threshold: 2 percent}
            exp_annotations: {summary: alert (error_rate exceeds 2 percent)}
YAML
run promtool test rules test.yml
