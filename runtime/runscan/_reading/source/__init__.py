"""From a path or a stream to bytes, and from bytes to text."""
