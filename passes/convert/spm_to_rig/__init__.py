"""From the `spm` dialect to `rig`: recursion is unfolded, and clauses become direct sums."""

from .conversion import convert_spm

__all__ = ["convert_spm"]
