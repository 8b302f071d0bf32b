"""Pipelines that MLIR writes as `func.func(a, b)`."""

from __future__ import annotations

from dataclasses import dataclass

from xdsl.context import Context
from xdsl.dialects.builtin import ArrayAttr, ModuleOp, SymbolRefAttr
from xdsl.passes import ModulePass

from ..dialects.common import symbol_name
from ..passes.base import Pass, Pipeline, run_passes


@dataclass(frozen=True)
class Nested(Pass):
    """Runs passes on the functions of one kind. They see nothing else, and remove none of them."""

    name = "nested-pipeline"

    anchor: str
    passes: tuple[ModulePass, ...]

    @property
    def precision(self) -> float:
        """How far its approximations may be off."""
        return sum(getattr(each, "precision", None) or 0 for each in self._members(ModuleOp([])))

    def run(self, ctx: Context, module: ModuleOp) -> None:
        block, order = module.body.block, list(module.ops)
        functions = [block.detach_op(op) for op in order if op.name == self.anchor]
        names = [SymbolRefAttr(name) for op in functions if (name := symbol_name(op))]
        alone = ModuleOp(functions, {"qopt.in_use": ArrayAttr(names)})
        run_passes(ctx, alone, self._members(alone))
        # A pass may have put a new operation in a function's place.
        results = {symbol_name(op) or op: alone.body.block.detach_op(op) for op in list(alone.ops)}
        for op in order:
            if op.name != self.anchor:
                block.add_op(block.detach_op(op))
            elif (key := symbol_name(op) or op) in results:
                block.add_op(results.pop(key))
        block.add_ops(results.values())

    def _members(self, module: ModuleOp) -> list[ModulePass]:
        groups = (p.members(module) if isinstance(p, Pipeline) else [p] for p in self.passes)
        return [each for group in groups for each in group]
