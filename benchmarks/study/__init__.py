"""The simulation study in section 4 of Wu (2025), arXiv:2511.13672, with the screen added."""
