"""The middle of the window: the stage, and what stands beside and under it."""
