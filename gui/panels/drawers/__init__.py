"""The panels that slide in at the two sides of the window."""
