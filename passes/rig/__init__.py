"""Transforms of the `rig` dialect."""
