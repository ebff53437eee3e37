"""Mathematics as it is typeset: a tree of its parts, and the boxes that they fill. Nothing here needs a window."""
