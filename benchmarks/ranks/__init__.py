"""The rank chart: its power, its false alarms and its speed."""
