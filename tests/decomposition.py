"""Circuits that stress decomposition, and the sizes of what comes out."""

import random

from xdsl_qopt.dialects.gate.circuit import (
    ROTATIONS,
    Alloc,
    Circuit,
    Fate,
    Gate,
    Kind,
    Release,
    inverse,
    walk,
)
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.decompose.blocks import widths
from xdsl_qopt.passes.decompose.pipeline import Decompose


def operator(qubits, *steps):
    return Circuit(tuple(range(qubits)), list(steps), tuple(range(qubits)))


def decomposed(circuit, gate_set="cx", **options):
    return transform_circuit(circuit, Decompose(gate_set, **options).passes())


def gates_in(circuit):
    return [step for step in walk(circuit.steps) if isinstance(step, Gate)]


def cx(circuit):
    return sum(len(gate.targets + gate.controls) == 2 for gate in gates_in(circuit))


def t(circuit):
    return sum(abs(gate.angle) == 0.25 for gate in gates_in(circuit) if gate.controls)


def qubits(circuit):
    return max([len(circuit.inputs), *widths(circuit.steps, len(circuit.inputs))])


def crowded_circuit(seed):
    """Mirrored runs of gates that have many controls, most of them in common."""
    rng = random.Random(seed)
    wires = list(range(rng.choice([4, 5, 5, 6])))
    negated = [rng.random() < 0.25 for _ in wires]

    def gate():
        kind = rng.choice([*Kind, *[Kind.X] * 8, Kind.PHASE, Kind.PHASE])
        arity = {Kind.PHASE: 0, Kind.SWAP: 2}.get(kind, 1)
        targets = rng.sample(wires[rng.choice([0, len(wires) - 2]) :], arity)
        others = [wire for wire in wires if wire not in targets]
        if rng.random() < 0.4:
            rng.shuffle(others)
        chosen = others[: rng.choice([0, 1, 2, 2, 2, 3, 3, 4, 6])]
        controls = [~wire if negated[wire] ^ (rng.random() < 0.2) else wire for wire in chosen]
        has_angle = kind is Kind.PHASE or kind in ROTATIONS
        angle = rng.choice([1.0, 1.0, 0.5, 0.25, 0.3]) if has_angle else 0.0
        return Gate(kind, tuple(targets), tuple(controls), angle)

    fresh = rng.sample(wires, rng.randint(0, 2))
    steps = [Alloc(wire) for wire in fresh]
    for _ in range(rng.randint(1, 2)):
        compute = [gate() for _ in range(rng.randint(1, 4))]
        steps += [*compute, *(gate() for _ in range(rng.randint(0, 2)))]
        steps += inverse(compute) if rng.random() < 0.7 else ()
    gone = rng.sample(wires, rng.choice([0, 0, 0, 1, 2]))
    steps += [Release(wire, rng.choice([Fate.FLAG, Fate.DISCARD])) for wire in gone]
    inputs, outputs = (tuple(w for w in wires if w not in left_out) for left_out in (fresh, gone))
    return Circuit(inputs, steps, outputs, measured=rng.random() < 0.25)
