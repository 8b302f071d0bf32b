"""Passes that change the structure of a `gate` function."""
