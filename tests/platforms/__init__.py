"""Puts programs through the platforms' own tools. `make platforms` runs it."""
