"""The table picture: cells that fill step by step, or are shaded as a heat map."""
