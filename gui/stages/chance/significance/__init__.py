"""The pictures of significance tests."""
