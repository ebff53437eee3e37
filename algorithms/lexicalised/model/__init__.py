"""The lexicalised model in plain numbers: heads, counts, classes and weights. It makes no steps."""
