"""Drawing on the screen and into files alike."""
