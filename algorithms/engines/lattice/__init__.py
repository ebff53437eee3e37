"""Sequence models of any order on a lattice: one sentence to explain, or a corpus in batches."""
