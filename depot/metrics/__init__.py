"""Prometheus metrics: what the web processes count as they work, and what is read at each scrape."""
