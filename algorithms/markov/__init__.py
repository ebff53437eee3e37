"""Estimating probabilities from counts."""
