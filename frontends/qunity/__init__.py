"""Qunity: parsing, compile-time evaluation, type inference and the standard library."""
