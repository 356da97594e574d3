"""A frame's channel and noise."""
