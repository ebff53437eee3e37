"""N-gram language models, their smoothing, and language identification."""
