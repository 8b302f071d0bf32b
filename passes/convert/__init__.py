"""Conversions: each takes one dialect to another, and is named A-to-B."""
