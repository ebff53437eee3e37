"""Words and chance: Zipf's law, probability, information, significance tests and collocations."""
