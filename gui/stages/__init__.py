"""One stage for each kind of scene."""
