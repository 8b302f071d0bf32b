"""The `rig` dialect: linear values of sum and product types, where four languages meet."""

# However an operation is reached, it must have its canonicalisation patterns.
from .dialect import RigDialect

__all__ = ["RigDialect"]
