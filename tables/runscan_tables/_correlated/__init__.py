"""What the builder and the runtime share of the correlated chart: its statistic and its table."""
