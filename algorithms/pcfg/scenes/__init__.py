"""What the pictures of forests, charts and trees are made from."""
