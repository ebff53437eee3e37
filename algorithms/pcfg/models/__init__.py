"""The grammar itself, typed as rules or counted from a treebank."""
