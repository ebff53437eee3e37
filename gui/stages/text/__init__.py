"""Pictures of running text and of lists of words."""
