"""The pictures of classifiers: their examples, their weights, and how they come to an answer."""
