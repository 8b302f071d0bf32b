"""Gates inside another dialect's regions, such as a host's loop, as functions of their own."""

from __future__ import annotations

from collections.abc import Container, Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from xdsl.dialects import func
from xdsl.ir import Block, Operation, Region, SSAValue
from xdsl.traits import IsTerminator

from .functions import Functions
from .ops import ReleaseOp
from .types import QUBIT, BitType, CircuitOp, QubitType, qubits_in


def foreign_blocks(function: func.FuncOp, functions: Functions) -> list[Block]:
    """The blocks that hold gates and belong to other dialects' operations, inner ones first."""
    is_circuit = functions.is_circuit(function)
    found: list[Block] = []
    pending = [(block, is_circuit) for block in function.body.blocks]
    while pending:
        block, is_read = pending.pop()
        for op in block.ops:
            if not op.regions or (isinstance(op, CircuitOp) and op.IS_OPAQUE):
                continue
            is_foreign = not (functions.holds_steps(op) and (is_read or op.name != "scf.for"))
            for inner in (inner for region in op.regions for inner in region.blocks):
                pending.append((inner, is_read or is_foreign))
                if is_foreign and any(_is_step(each, functions) for each in inner.ops):
                    found.append(inner)
    return found[::-1]


def _is_step(op: Operation, functions: Functions) -> bool:
    return isinstance(op, CircuitOp) or functions.holds_steps(op)


def steps_in(blocks: Iterable[Block], skipped: Container[Block]) -> Iterator[Operation]:
    """Our operations at any depth, but for those in the skipped blocks."""
    pending = list(blocks)
    while pending:
        for op in pending.pop().ops:
            if isinstance(op, CircuitOp):
                yield op
            pending += (b for region in op.regions for b in region.blocks if b not in skipped)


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
    qubits = qubits_in(outer)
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
