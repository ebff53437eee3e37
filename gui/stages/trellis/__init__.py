"""Pictures of a tagged sentence: its trellis, its paths, and the states of its model."""
