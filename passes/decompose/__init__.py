"""Passes that reach a gate set."""

PASSES: dict[str, str] = {}
