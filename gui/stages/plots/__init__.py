"""Plots with two axes. Only this package imports pyqtgraph, which is slow to load."""
