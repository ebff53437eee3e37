"""Significance tests and measures of association."""
