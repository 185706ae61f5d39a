"""Static limit tables for other programs, and for paper."""
