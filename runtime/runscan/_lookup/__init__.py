"""Distributions: from the tables, or from the builder on a miss."""
