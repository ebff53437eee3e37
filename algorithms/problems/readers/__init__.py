"""Readers for what users type, paste and open."""
