"""Questions, marking and diagnosis for any run, and fresh exercises."""
