"""The chart of a sentence under a grammar, over any semiring."""
