"""Between a region of signal operations and a `Graph`."""

from __future__ import annotations

from xdsl.dialects.builtin import i1
from xdsl.ir import Block, Operation, Region, SSAValue

from ..common import refuse
from .graph import ONE, ZERO, And, Graph, Node, Signal, negate, signal_of
from .signals import AndOp, AssumeOp, ConstantOp, NotOp, XorOp, YieldOp


def read_graph(holder: Operation) -> Graph:
    """The graph in the operation's one region."""
    block = holder.regions[0].block
    if any(arg.type != i1 for arg in block.args):
        refuse(holder, f"the graph of {holder.name} takes only i1")
    signals: dict[SSAValue, Signal] = {arg: signal_of(arg.index + 1) for arg in block.args}
    ands: list[And] = []
    assumptions: list[Signal] = []
    for op in block.ops:
        if not all(value in signals for value in op.operands):
            refuse(op, f"{op.name} uses a value that is not an earlier signal of its graph")
        operands = [signals[value] for value in op.operands]
        match op:
            case XorOp():
                signals[op.result] = operands[0] ^ operands[1]
            case AndOp():
                ands.append(And(*operands))
                signals[op.result] = signal_of(len(block.args) + len(ands))
            case NotOp():
                signals[op.result] = negate(operands[0])
            case ConstantOp():
                signals[op.result] = ONE if op.value.value.data else ZERO
            case AssumeOp():
                assumptions += operands
            case YieldOp():
                return Graph(len(block.args), tuple(ands), tuple(operands), tuple(assumptions))
            case _:
                refuse(op, f"{op.name} cannot be part of a graph")
    refuse(holder, f"the graph of {holder.name} must end in logic.yield")


def write_graph(graph: Graph) -> Region:
    writer = _Writer(graph.inputs)
    for node, (left, right) in graph.numbered_ands():
        writer.nodes[node] = writer.add(AndOp(writer.value(left), writer.value(right)))
    for assumption in graph.assumptions:
        writer.block.add_op(AssumeOp(writer.value(assumption)))
    writer.block.add_op(YieldOp([writer.value(output) for output in graph.outputs]))
    return Region(writer.block)


class _Writer:
    def __init__(self, inputs: int) -> None:
        self.block = Block(arg_types=[i1] * inputs)
        self.nodes: dict[Node, SSAValue] = dict(enumerate(self.block.args, 1))
        self._inputs = inputs
        self._xors: dict[tuple[SSAValue, Node], SSAValue] = {}

    def add(self, op: Operation) -> SSAValue:
        self.block.add_op(op)
        return op.results[0]

    def value(self, signal: Signal) -> SSAValue:
        """The oldest ANDs come first, so that running sums such as carries share their XORs."""
        nodes = sorted(signal, key=lambda node: (node <= self._inputs, not node, node))
        if not signal - ONE:
            return self.add(ConstantOp(bool(signal)))
        total = self.nodes[nodes[0]]
        for node in nodes[1:]:
            if (total, node) not in self._xors:
                op = XorOp(total, self.nodes[node]) if node else NotOp(total)
                self._xors[total, node] = self.add(op)
            total = self._xors[total, node]
        return total
