"""Changes to a treebank's trees that make its grammar better, and that are undone after parsing."""
