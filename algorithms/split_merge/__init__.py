"""Split and merge: a grammar whose categories have subsymbols that EM finds."""
