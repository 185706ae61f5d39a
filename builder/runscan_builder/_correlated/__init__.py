"""The correlated chart's table: drawing it, and checking it."""
