"""Gates inside another dialect's regions, such as a host's loop, as functions of their own."""

from __future__ import annotations

from collections.abc import Generator, Iterator, Mapping, Sequence
from contextlib import contextmanager

from xdsl.dialects import func
from xdsl.ir import Block, Operation, Region, SSAValue
from xdsl.traits import IsTerminator

from .functions import is_bit_test
from .ops import QUBIT, BitType, GateDialectOp, QubitType, ReleaseOp


def foreign_blocks(function: func.FuncOp) -> Iterator[Block]:
    """The blocks that hold gates and belong to other dialects' operations, inner ones first."""

    def below(op: Operation) -> Iterator[Block]:
        is_ours = op is function or isinstance(op, GateDialectOp) or is_bit_test(op)
        for block in [block for region in op.regions for block in region.blocks]:
            for inner in [inner for inner in block.ops if inner.regions]:
                yield from below(inner)
            if not is_ours and any(isinstance(inner, GateDialectOp) for inner in block.ops):
                yield block

    return below(function)


@contextmanager
def as_function(block: Block, beside: func.FuncOp) -> Generator[func.FuncOp | None]:
    """
    Moves the block's operations into a function that acts in place on the outer qubits, and back.

    Gives None if the block does more with outer values than that allows.
    """
    ops = list(block.ops)
    end = ops.pop() if ops[-1].has_trait(IsTerminator) else None
    nested = [inner for op in ops for inner in op.walk()]
    local = {result for op in nested for result in op.results}
    outer = dict.fromkeys(value for op in nested for value in op.operands if value not in local)
    qubits = [value for value in outer if type(value.type) is QubitType]
    handed_on = end.operands if end else ()
    if (
        any(type(value.type) is BitType for value in outer)
        or any(type(value.type) in (QubitType, BitType) for value in handed_on)
        or any(isinstance(op, ReleaseOp) and op.qubit in outer for op in nested)
    ):
        yield None
        return
    body = Block(arg_types=[QUBIT] * len(qubits))
    body.add_ops([*_taken(ops, dict(zip(qubits, body.args, strict=True))), func.ReturnOp()])
    function = func.FuncOp("", ([QUBIT] * len(qubits), []), Region(body), "private")
    assert beside.parent is not None
    beside.parent.insert_op_after(function, beside)
    try:
        yield function
    finally:
        ops = _taken(list(body.ops)[:-1], dict(zip(body.args, qubits, strict=True)))
        if end:
            block.insert_ops_before(ops, end)
        else:
            block.add_ops(ops)
        function.detach()


def _taken(ops: Sequence[Operation], renaming: Mapping[SSAValue, SSAValue]) -> Sequence[Operation]:
    for op in ops:
        op.detach()
        for inner in op.walk():
            inner.operands = [renaming.get(value, value) for value in inner.operands]
    return ops
