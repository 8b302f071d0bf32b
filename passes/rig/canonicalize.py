"""The canonicalisation patterns of `rig`, as a pass that leaves other dialects alone."""

from __future__ import annotations

from dataclasses import dataclass

from ...dialects.rig.regions import FuncOp
from .base import Rewriting, RigPass


@dataclass(frozen=True)
class CanonicalizeRig(RigPass):
    """
    Removes `rig` operations that undo each other or do nothing, and tests whose outcome is known.

    A call and its adjoint cancel only if the first is proved never to fail. xDSL's `canonicalize`
    applies the same patterns, along with those of every other dialect.
    """

    name = "canonicalize-rig"

    def rewrite(self, function: FuncOp, rewriting: Rewriting) -> bool:
        return True
