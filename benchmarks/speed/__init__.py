"""Every speed and memory target, beside the floors and two peers."""
