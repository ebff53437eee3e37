"""The pictures of language models. Those of smoothing are in `smoothing/scenes.py`."""
