"""A public name of `pipeline`."""

from .pipeline import Optimize

__all__ = ["Optimize"]
