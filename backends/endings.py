"""How a placed circuit ends: which outputs need a qubit, and their moves and measurements."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..dialects.gate.circuit import (
    Alloc,
    Bit,
    Circuit,
    Gate,
    If,
    Kind,
    Measure,
    Step,
    Wire,
    bits_used,
    flip,
    walk,
    wires_of,
)

Qubit = int


def without_blanks(circuit: Circuit) -> Circuit:
    """A bit that the source never measures stays 0 without a qubit."""
    if not (circuit.measured and circuit.layout and circuit.layout.blank):
        return circuit
    used = {wire for step in circuit.steps if type(step) is not Alloc for wire in wires_of(step)}
    marked = (circuit.outputs[k] for k in circuit.layout.blank if k < len(circuit.outputs))
    blank = set(marked).difference(used, circuit.inputs)
    steps = [step for step in circuit.steps if not (type(step) is Alloc and step.wire in blank)]
    return replace(
        circuit, steps=steps, outputs=tuple(w for w in circuit.outputs if w not in blank)
    )


def without_copied_bits(circuit: Circuit) -> tuple[Circuit, dict[Wire, Bit]]:
    """A measured output that only repeats a scratch bit needs no qubit: the bit is the result."""
    if not circuit.measured:
        return circuit, {}
    outputs = set(circuit.outputs) - set(circuit.inputs)
    copies = {
        index: (gate.targets[0], step.bit)
        for index, step in enumerate(circuit.steps)
        if type(step) is If
        and (len(step.then), len(step.otherwise)) == (1, 0)
        and type(gate := step.then[0]) is Gate
        and (gate.kind, gate.controls) == (Kind.X, ())
        and gate.targets[0] in outputs
    }
    if not copies:
        return circuit, {}
    uses = Counter(wire for step in circuit.steps for wire in wires_of(step))
    last_write = {
        inner.bit: index
        for index, step in enumerate(circuit.steps)
        if type(step) is not Gate
        for inner in walk([step])
        if type(inner) is Measure
    }
    taken = {bit for bits in circuit.registers.values() for bit in bits}
    copied: dict[Wire, Bit] = {}
    for index, (wire, bit) in copies.items():
        # The wire's two uses are its allocation and the copy.
        if uses[wire] == 2 and bit not in taken and last_write.get(bit, index) < index:
            copied[wire] = bit
            taken.add(bit)
    steps = [step for step in circuit.steps if copied.keys().isdisjoint(wires_of(step))]
    kept = tuple(wire for wire in circuit.outputs if wire not in copied)
    return replace(circuit, steps=steps, outputs=kept), copied


def split_off_final_measurements(steps: list[Step]) -> tuple[list[Step], list[Measure]]:
    """A measurement is final if no other kind of step uses its qubit or its bit afterwards."""
    first = next((index for index, step in enumerate(steps) if type(step) is Measure), len(steps))
    rest: list[Step] = []
    final: list[Measure] = []
    busy_qubits, busy_bits = set[Qubit](), set[Bit]()
    for step in reversed(steps[first:]):
        if type(step) is Measure and step.wire not in busy_qubits and step.bit not in busy_bits:
            final.append(step)
            continue
        rest.append(step)
        busy_qubits.update(wires_of(step))
        if type(step) is not Gate:
            busy_bits.update(bits_used([step]))
    return steps[:first] + rest[::-1], final[::-1]


def moves_home(
    held: Sequence[Qubit], occupied: set[Qubit], *, use_swaps: bool
) -> tuple[list[Gate], dict[Qubit, Qubit]]:
    """The gates that bring `held[k]` to qubit k, and where each qubit's content goes."""
    place_of = {qubit: qubit for qubit in occupied}
    content = dict(place_of)
    moves: list[Gate] = []
    # Chains that start at a clean qubit go first: a move onto one takes two CX, not three.
    for start in range(len(held)):
        home = start
        while home < len(held) and home not in content:
            source = place_of[held[home]]
            moves += flip(home, source), flip(source, home)
            content[home], place_of[held[home]] = content.pop(source), home
            home = source
    for home, value in enumerate(held):
        source, displaced = place_of[value], content[home]
        if source == home:
            continue
        if use_swaps:
            moves.append(Gate(Kind.SWAP, (home, source)))
        else:
            moves += flip(home, source), flip(source, home), flip(home, source)
        place_of[value], place_of[displaced] = home, source
        content[home], content[source] = value, displaced
    return moves, place_of
