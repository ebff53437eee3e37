"""The lattice, and the taggers that run on it."""
