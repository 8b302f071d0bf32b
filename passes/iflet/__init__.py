"""Transforms of the `iflet` dialect."""
