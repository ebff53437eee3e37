"""Readers for labelled examples."""
