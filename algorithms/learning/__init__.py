"""What the trained models share: the loop of EM, its restarts, its run and its curves; scoring, and results."""
