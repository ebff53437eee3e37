"""What the pictures of a trellis need, apart from its values: shares, rows, paths and the state diagram."""
