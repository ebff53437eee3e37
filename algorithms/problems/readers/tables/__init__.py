"""Readers for tables and lists of numbers."""
