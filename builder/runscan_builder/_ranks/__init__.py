"""The rank table: drawing it, and checking it."""
