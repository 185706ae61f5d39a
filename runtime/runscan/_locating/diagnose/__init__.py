"""What the phases leave unexplained, and the notes on it."""
