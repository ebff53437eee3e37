"""The fast kernels, on NumPy arrays. They know nothing of runs, and hold no text for a reader."""
