"""The monitor: its false alarms, its delays and its cost."""
