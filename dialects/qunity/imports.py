"""Functions of the `gate` dialect as Qunity programs."""

from __future__ import annotations

from xdsl.dialects import func
from xdsl.ir import Operation

from ..common import refuse
from ..gate.circuit import Circuit, Fate, Foreign, If, Measure, Release, Reset, walk
from ..gate.reader import read_circuit
from ..value import shape_of
from . import ops, terms


def measures(circuit: Circuit) -> bool:
    """If so, it cannot stand in a program that may itself be run coherently."""
    return any(isinstance(step, Measure | Reset | If | Foreign) for step in walk(circuit.steps))


def read_import(op: ops.ImportedOp, callee: Operation | None) -> terms.Imported:
    if not isinstance(callee, func.FuncOp):
        refuse(op, f"there is no gate function {op.callee}")
    if op.argument is None:
        refuse(op, "a program takes a value")
    circuit, source, target = read_circuit(callee), shape_of(op.argument), shape_of(op.result)
    takes, gives = len(circuit.inputs), len(circuit.outputs)
    if (takes, gives) != (source.width, target.width):
        found = f"{source.width} to {target.width}"
        refuse(op, f"{op.callee} takes {takes} qubits to {gives}, not {found}")
    if measures(circuit):
        refuse(op, f"{op.callee} measures or resets, which a Qunity program cannot")
    is_pure = not any(type(s) is Release and s.fate is Fate.DISCARD for s in circuit.steps)
    symbol, is_unitary = op.callee.string_value(), op.unitary is not None
    return terms.Imported(symbol, source, target, is_pure=is_pure, is_unitary=is_unitary)
