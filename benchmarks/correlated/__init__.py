"""The correlated chart: its false alarms, its power and its cost."""
