"""Passes that shrink a flat circuit."""

PASSES: dict[str, str] = {}
