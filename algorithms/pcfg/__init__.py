"""Probabilistic context-free grammars: the best parse, inside-outside, training and evaluation."""
