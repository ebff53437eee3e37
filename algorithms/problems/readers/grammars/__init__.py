"""Readers for grammars and treebanks."""
