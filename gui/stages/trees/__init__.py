"""Pictures of single trees: parses, codes, and the subsymbols of a category."""
