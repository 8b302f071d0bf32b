"""What the passes from `rig` to `rig` share."""

from __future__ import annotations

from abc import abstractmethod
from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.pattern_rewriter import PatternRewriter

from ...dialects.rig.canonicalization import PATTERNS
from ...dialects.rig.effects import Effects
from ...dialects.rig.inverses import Actions
from ...dialects.rig.regions import FuncOp
from ...dialects.rig.structure import inside_out
from ...support import progress
from ..base import Pass


class Rewriting:
    """What one run of a pass knows of a module's functions."""

    def __init__(self) -> None:
        self.effects, self.actions = Effects(), Actions()
        self._patterns = {
            kind: [pattern(self.effects, self.actions) for pattern in patterns]
            for kind, patterns in PATTERNS.items()
        }

    def canonicalize(self, function: FuncOp) -> None:
        """One sweep that revisits only what changes, where xDSL's walker would sweep again."""
        pending = inside_out(function)[::-1]
        rewriter = PatternRewriter(function)
        rewriter.operation_modification_handler.append(pending.append)
        while pending:
            op = pending.pop()
            for pattern in self._patterns.get(type(op), ()):
                if op.parent is not None:
                    pattern.match_and_rewrite(op, rewriter)


@dataclass(frozen=True)
class RigPass(Pass):
    """Rewrites each `rig.func` once, and canonicalises those that it changes."""

    @abstractmethod
    def rewrite(self, function: FuncOp, rewriting: Rewriting) -> bool:
        """Says whether the function is left to be canonicalised."""

    def run(self, ctx: Context, module: ModuleOp) -> None:
        rewriting = Rewriting()
        for op in progress.counted(list(module.ops)):
            if isinstance(op, FuncOp) and self.rewrite(op, rewriting):
                rewriting.canonicalize(op)
