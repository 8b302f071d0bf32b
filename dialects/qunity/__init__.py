"""Qunity's core language, after all that happens at compile time."""
