"""New data against a baseline, whole or as it grows."""
