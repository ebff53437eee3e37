"""How the scenes of `scenes/` are filled from a training."""
