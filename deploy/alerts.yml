# Prometheus rules, for a scrape job named metro-depot.
groups:
  - name: metro-depot
    rules:
      - alert: DepotWebDown
        expr: up{job="metro-depot"} == 0
        for: 30s
        annotations:
          summary: "The web server at {{ $labels.instance }} does not answer."
      - alert: DepotPartDown
        expr: depot_part_up == 0
        for: 1m
        annotations:
          summary: "The {{ $labels.part }} is down."
      - alert: DepotServerErrors
        expr: sum(increase(depot_requests_total{status=~"5..", area!="monitoring"}[5m])) > 0
        annotations:
          summary: "Requests are failing. See the web server's log."
      - alert: DepotOrdersUndelivered
        expr: depot_undelivered_orders > 0
        for: 2m
        annotations:
          summary: "Orders at {{ $labels.station }} are not being delivered."
      - alert: DepotJournalUnsigned
        expr: depot_unsigned_entries > 0 unless depot_checkpoint_age_seconds < 300
        for: 10m
        annotations:
          summary: "The journal of {{ $labels.station }} grows, and is not being signed."
      - alert: DepotJournalInDoubt
        expr: depot_checkpoint_refused == 1
        annotations:
          summary: "The journal of {{ $labels.station }} did not match its checkpoint. Run depot verify."
