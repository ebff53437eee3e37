"""The pictures of split and merge."""

from algorithms.split_merge.scenes.moves import tree_with_strips

__all__ = ["tree_with_strips"]
