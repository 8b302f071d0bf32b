"""Nested circuits: which steps need a control, and which calls are worth keeping."""
