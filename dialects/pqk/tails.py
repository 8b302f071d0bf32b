"""
Branches that all end by calling one function: `u { f x } { f y }` is `f (u { x } { y })`.

Making that call once keeps a chain of n such functions from costing 2^n.
"""

from __future__ import annotations

from xdsl.ir import Block, Operation

from ..common import find_symbol
from . import ops


class SharedTails:
    def __init__(self) -> None:
        self.callees: dict[ops.BranchOp, ops.Definition] = {}
        """The function that is called after each of these branches."""
        self.postponed = set[Operation]()
        """The calls and inner branches that leave the call to a branch around them."""
        self._found: dict[Operation, ops.Definition | None] = {}

    def visit(self, branch: ops.BranchOp) -> None:
        """Outer branches come first."""
        if callee := self._callee(branch):
            if branch not in self.postponed:
                self.callees[branch] = callee
            self.postponed.update(filter(None, (_tail(arm.block) for arm in branch.regions)))

    def _callee(self, op: Operation | None) -> ops.Definition | None:
        if isinstance(op, ops.CallOp):
            return _function_named(op.operands[0].owner)
        if not isinstance(op, ops.BranchOp):
            return None
        if op not in self._found:
            zero, one = (self._callee(_tail(arm.block)) for arm in op.regions)
            self._found[op] = zero if zero is one else None
        return self._found[op]


def _tail(block: Block) -> Operation | None:
    """The last thing that a term does, if that gives its value."""
    end = block.last_op
    if isinstance(end, ops.ReturnOp) and end.value.owner is end.prev_op:
        return end.prev_op
    return None


def _function_named(use: Operation | Block) -> ops.Definition | None:
    """Only a definition that is a lambda can be evaluated later, since it has no effect."""
    if not isinstance(use, ops.UseOp):
        return None
    definition = find_symbol(use, use.definition.string_value())
    if not isinstance(definition, ops.Definition):
        return None
    first = definition.body.block.first_op
    is_lambda = isinstance(first, ops.LambdaOp) and first is _tail(definition.body.block)
    return definition if is_lambda else None
