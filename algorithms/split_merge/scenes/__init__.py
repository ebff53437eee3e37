"""The pictures of split and merge."""
