"""Shortens the lives of qubits, so that fewer are alive at once."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Circuit,
    Fate,
    Gate,
    If,
    Kind,
    Release,
    Reset,
    Step,
    Wire,
    may_fail,
    wires_of,
    with_blocks,
)
from ...synthesis.scheduling import lowest_peak
from ...synthesis.value_numbering import ZERO, Numbering
from ..base import CircuitPass
from .renaming import renamed_step


@dataclass(frozen=True)
class RecycleQubits(CircuitPass):
    """
    Allocates each qubit as late, and releases it as early, as it can be.

    A qubit that is provably zero between two uses is given up in between. Independent work is
    reordered where that lowers the number of qubits alive at once, and only there.
    """

    name = "recycle-qubits"

    def transform(self, circuit: Circuit) -> Circuit:
        if not any(type(step) in (Alloc, Release, If) for step in circuit.steps):
            return circuit
        circuit = _split_lives(circuit)
        floor = max(0, len(circuit.outputs) - len(circuit.inputs))
        return replace(circuit, steps=lowest_peak(tightened(circuit.steps), floor))


def _split_lives(circuit: Circuit) -> Circuit:
    """Inputs are left whole: moving an operator's wire to another qubit could cost a swap."""
    numbering = Numbering(circuit.inputs)
    # In a gate set, H gates hide what Toffolis compute, so only resets are worth following.
    follows_values = circuit.gate_set == "native"
    fresh = count(circuit.unused_wire())
    inputs = set(circuit.inputs)
    names: dict[Wire, Wire] = {}
    steps: list[Step] = []

    def start_again(wire: Wire, fate: Fate) -> None:
        steps.append(Release(names.get(wire, wire), fate))
        names[wire] = next(fresh)
        steps.append(Alloc(names[wire]))

    for step in circuit.steps:
        if follows_values:
            numbering.apply(step)
        if type(step) is Reset and step.wire not in inputs:
            start_again(step.wire, Fate.DISCARD)
            continue
        steps.append(renamed_step(step, names) if names else step)
        if follows_values and type(step) is Gate and step.kind is Kind.X:
            (target,) = step.targets
            if numbering.wires[target] == ZERO and target not in inputs:
                start_again(target, Fate.ZERO)
        elif type(step) is Release:
            names.pop(step.wire, None)
    outputs = tuple(names.get(wire, wire) for wire in circuit.outputs)
    return replace(circuit, steps=steps, outputs=outputs)


def tightened(steps: Sequence[Step]) -> Block:
    """Each allocation just before the wire's first use, and each release just after its last."""
    work: list[Step] = []
    unused: dict[Wire, Alloc] = {}
    last_use: dict[Wire, int] = {}
    releases = defaultdict[int, list[Release]](list)
    last_flag = 0
    for step in steps:
        if type(step) is Alloc:
            unused[step.wire] = step
        elif type(step) is Release:
            if unused.pop(step.wire, None):
                continue
            place = last_use.get(step.wire, 0)
            # An ancilla may be zero only in runs that have not failed so far.
            if step.fate is Fate.FLAG:
                last_flag = max(last_flag, place)
            elif step.fate is Fate.ZERO:
                place = max(last_flag, place)
            releases[place].append(step)
        else:
            wires = wires_of(step)
            if type(step) is If:
                step = with_blocks(step, tightened)
                wires = sorted(wires)
            if unused:
                work += [unused.pop(wire) for wire in wires if wire in unused]
            work.append(step)
            for wire in wires:
                last_use[wire] = len(work)
            if may_fail(step):
                last_flag = len(work)
    return (*_interleaved(work, releases), *unused.values())


def _interleaved(work: Sequence[Step], releases: dict[int, list[Release]]) -> Iterator[Step]:
    yield from releases.get(0, ())
    for place, step in enumerate(work, 1):
        yield step
        if place in releases:
            yield from releases[place]
