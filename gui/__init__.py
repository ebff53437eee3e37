"""The window: thin views on the runs that `algorithms` makes."""
