"""A run is a sequence of explained steps: quantities, expressions, runs, and how they are written out."""
