"""What every stage shares: argument checks, progress, words, Series and Sample."""
