"""Counts of n-grams and the smoothed probabilities made from them, on sorted arrays."""
