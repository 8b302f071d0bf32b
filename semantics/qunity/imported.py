"""An imported circuit, as an operator on the top of the stack."""

from __future__ import annotations

from dataclasses import replace

from xdsl.dialects import func
from xdsl.ir import Operation

from ...dialects.common import find_symbol
from ...dialects.gate.circuit import Alloc, Circuit, Fate, Release, Step, renamed
from ...dialects.gate.reader import read_circuit
from ...dialects.qunity.terms import Imported
from ...support.limits import Limit
from ...support.shapes import encodings
from ..gate import circuit_meaning
from .ensembles import Ensemble, Records, ones, transformed


def run_imported(
    place: Operation, term: Imported, state: Ensemble, records: Records, adjoint: bool
) -> Ensemble:
    function = find_symbol(place, term.symbol)
    assert isinstance(function, func.FuncOp)
    circuit = _purified(read_circuit(function))
    run, takes, gives = circuit_meaning(circuit).run, term.source.width, len(circuit.outputs)

    def column(value: int) -> list[tuple[int, complex]]:
        return [entry for image in run({value: 1}) for entry in image.items()]

    if adjoint:
        Limit.AMPLITUDES.check(term.source.count)
        rows: dict[int, list[tuple[int, complex]]] = {}
        for value in encodings(term.source):
            for image, entry in column(value):
                rows.setdefault(image, []).append((value, entry.conjugate()))
        return transformed(state, rows, gives, takes)
    columns = {value: column(value) for value in {stack & ones(takes) for _, stack, _ in state}}
    state, lost = transformed(state, columns, takes, gives), gives - term.target.width
    if not lost:
        return state
    return records.observed(state, lambda b: (b[1] & ones(lost), (b[0], b[1] >> lost, b[2])))


def _purified(circuit: Circuit) -> Circuit:
    """The qubits that it would discard come out first instead."""
    steps, discarded, names = list[Step](), list[int](), dict[int, int]()
    unused = circuit.unused_wire()
    for step in circuit.steps:
        if type(step) is Alloc and step.wire in discarded:
            names[step.wire], unused = unused, unused + 1
        (step,) = renamed([step], names)
        if type(step) is Release and step.fate is Fate.DISCARD:
            discarded.append(step.wire)
        else:
            steps.append(step)
    outputs = (*discarded, *(names.get(wire, wire) for wire in circuit.outputs))
    return replace(circuit, steps=steps, outputs=outputs, measured=False)
