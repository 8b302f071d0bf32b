"""Π, the language of isomorphisms between finite types."""
