"""The words of a text: Zipf's law and collocations."""
