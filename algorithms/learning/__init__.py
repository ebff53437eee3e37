"""What every kind of EM shares: the loop, its restarts, its run and its curves."""
