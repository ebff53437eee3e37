"""A solution written out: as text for a reader, as JSON for a script."""
