"""The pictures of codes and of overlapping entropies."""
