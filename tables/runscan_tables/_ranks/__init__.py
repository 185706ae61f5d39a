"""What the builder and the runtime share of the rank chart: its statistic and its table."""
