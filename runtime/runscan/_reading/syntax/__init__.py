"""What one cell's text is, in many languages."""
