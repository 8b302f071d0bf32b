"""The conversion from the `qunity` dialect to `rig`."""

from .conversion import convert_qunity

__all__ = ["convert_qunity"]
