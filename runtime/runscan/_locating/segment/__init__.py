"""The search for phases. `outline.py` calls its steps in order."""
