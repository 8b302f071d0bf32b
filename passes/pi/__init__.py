"""Transforms of the `pi` and `qpi` dialects."""
