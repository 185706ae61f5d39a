"""What changed, and when. Nothing here can cause or cancel a signal."""
