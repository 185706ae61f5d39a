"""Plain text, and the phrases that pictures and pages share with it."""
