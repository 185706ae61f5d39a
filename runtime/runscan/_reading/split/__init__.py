"""From text to rows of cells."""
