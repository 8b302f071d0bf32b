"""A public name of `pipeline`."""

from .pipeline import Decompose

__all__ = ["Decompose"]
