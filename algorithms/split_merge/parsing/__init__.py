"""Parsing with a refined grammar, coarse to fine."""
