"""Readers for texts, tagged corpora and lexicons."""
