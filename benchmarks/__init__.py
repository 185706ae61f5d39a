"""Measurements of speed, level and power. Run them from the checkout with python -m."""
