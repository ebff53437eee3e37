"""Probabilistic context-free grammars: the forest engine, and the algorithms on it."""
