"""From columns to Series."""
