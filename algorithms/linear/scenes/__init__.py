"""What the pictures of classifiers are made from."""
