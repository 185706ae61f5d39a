"""What the search and the notes both measure: outliers, cycles and autocorrelation."""
