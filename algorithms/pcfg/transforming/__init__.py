"""What the run of the transformations shows: the treebank at each stage, and its pictures."""
