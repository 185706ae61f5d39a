"""The phases in statistics and in sentences."""
