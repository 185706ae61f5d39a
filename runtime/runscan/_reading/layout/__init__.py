"""From rows of cells to named columns of data."""
