"""Entropy, cross-entropy, mutual information and optimal codes."""
