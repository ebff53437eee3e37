"""Minimum edit distance: the cheapest way to turn one word into another."""
