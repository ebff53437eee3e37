"""Descriptions of pictures that any algorithm can fill. The window has a stage that draws each."""
