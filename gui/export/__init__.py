"""Pictures for use outside the program."""
