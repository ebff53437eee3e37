"""Counts and chance."""
