"""Designs, limits and verdicts: one rule for one series and for many."""
