"""What the screen achieves on synthetic series: false alarms, power and findings."""
