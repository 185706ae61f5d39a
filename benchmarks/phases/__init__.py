"""The benchmark of phases, findings and notes."""
