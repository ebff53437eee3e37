"""The pictures of probability, information and significance tests."""
