"""Conditional random fields: linear models that tag on the same trellis as an HMM."""
