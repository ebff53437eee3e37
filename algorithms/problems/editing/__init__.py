"""Changes to a problem that keep the form of the user's text."""
