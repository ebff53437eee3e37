"""What each kind of problem accepts, and where its algorithms are. Nothing here imports an algorithm's code."""
