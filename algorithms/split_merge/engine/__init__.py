"""The kernels of split and merge, on NumPy arrays."""
