"""Exact, distribution-free Phase I control charts."""
