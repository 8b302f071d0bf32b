"""Random circuits, and the assertion that a pass keeps their meaning."""

import random
from collections.abc import Sequence
from itertools import count

from xdsl_qopt.dialects.gate.circuit import (
    ROTATIONS,
    Alloc,
    Circuit,
    Conjugate,
    Controlled,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Reset,
    Step,
    flip,
    inverse,
    phase,
)
from xdsl_qopt.semantics.equivalence import TOLERANCE, compare
from xdsl_qopt.semantics.gate import circuit_meaning


def assert_same_meaning(
    before: Circuit, after: Circuit, *, up_to_phase: bool = False, tolerance: float = TOLERANCE
) -> None:
    """
    Exact amplitudes if both are pure, outcomes if `before` is measured, else density matrices.

    Named registers count as outputs. A qubit wrongly released as zero raises DirtyRelease.
    """
    assert before.measured == after.measured
    names = list(before.registers)
    verdict = compare(
        circuit_meaning(before, registers=names),
        circuit_meaning(after, registers=names),
        measured=before.measured,
        up_to_phase=up_to_phase,
        tolerance=tolerance,
    )
    assert verdict, "\n".join(
        [verdict.describe(("before", "after")), _listing(before), _listing(after)]
    )


def _listing(circuit: Circuit) -> str:
    steps = "".join(f"\n  {step}" for step in circuit.steps[:80])
    return f"{circuit.inputs} -> {circuit.outputs}:{steps}"


def random_circuit(
    rng: random.Random | int,
    *,
    qubits: int = 4,
    steps: int = 20,
    max_controls: int = 3,
    clifford_t: bool = False,
    ancillas: bool = True,
    nested: bool = False,
    flags: bool = False,
    discards: bool = False,
    measurements: bool = False,
    closed: bool = False,
    measured: bool = False,
    permuted: bool = False,
    kinds: Sequence[Kind] = tuple(Kind),
) -> Circuit:
    """
    By default a flat unitary on `qubits` wires, in which no wire is allocated twice.

    `rng` may be a seed. `clifford_t` keeps angles to multiples of pi/4 (pi/2 for rotations).
    `ancillas` adds compute/uncompute pairs, `nested` adds Controlled and Conjugate, `discards` adds
    resets too, and `measurements` adds ifs and a register `lifted`. A `closed` circuit allocates
    its qubits, and a `permuted` one returns them in another order.
    """
    rng = random.Random(rng) if isinstance(rng, int) else rng
    maker = _Maker(rng, qubits, max_controls, clifford_t, kinds)
    maker.unitary_makers += [maker.mirrored] + [maker.with_ancilla] * ancillas
    maker.unitary_makers += [maker.controlled, maker.conjugate] * nested
    maker.other_makers += [maker.flag] * flags + [maker.discard, maker.reset] * discards
    maker.other_makers += [maker.measure, maker.conditional] * measurements
    wires = list(range(qubits))
    body: list[Step] = [Alloc(wire) for wire in wires] if closed else []
    for _ in range(steps):
        body += maker.piece(wires, [], 2, unitary=False)
        if (discards or flags) and rng.random() < 0.04:
            fates = [Fate.DISCARD] * discards + [Fate.FLAG] * flags
            index = rng.randrange(qubits)
            body.append(Release(wires[index], rng.choice(fates)))
            wires[index] = next(maker.fresh)
            body.append(Alloc(wires[index]))
    if permuted:
        rng.shuffle(wires)
    registers = {"lifted": (0,)} if measurements and rng.random() < 0.5 else {}
    return Circuit(() if closed else tuple(range(qubits)), body, tuple(wires), measured, registers)


class _Maker:
    """Each maker takes the wires that it may change, those that it may only read, and a depth."""

    def __init__(self, rng, qubits, max_controls, clifford_t, kinds):
        self.rng, self.max_controls, self.clifford_t = rng, max_controls, clifford_t
        self.kinds = [*kinds, *(kind for kind in kinds if kind in (Kind.X, Kind.PHASE, Kind.H))]
        self.fresh = count(qubits)
        self.unitary_makers, self.other_makers = [], []

    def piece(self, wires, readable, depth, *, unitary=True):
        roll = self.rng.random()
        if depth and not unitary and self.other_makers and roll < 0.2:
            return self.rng.choice(self.other_makers)(wires, readable, depth - 1)
        if depth and roll > 0.75:
            return self.rng.choice(self.unitary_makers)(wires, readable, depth - 1)
        return [self.gate(wires, readable)]

    def block(self, wires, readable, depth, *, unitary=True):
        pieces = (
            self.piece(wires, readable, depth, unitary=unitary)
            for _ in range(self.rng.randint(1, 3))
        )
        return tuple(step for piece in pieces for step in piece)

    def controls(self, wires, least=0):
        wanted = self.rng.choice([0, 0, 1, 1, 2, self.rng.randint(0, self.max_controls)])
        chosen = self.rng.sample(wires, min(max(wanted, least), self.max_controls, len(wires)))
        return tuple(~wire if self.rng.random() < 0.3 else wire for wire in chosen)

    def angle(self, unit):
        if self.clifford_t or self.rng.random() < 0.6:
            return unit * self.rng.choice([1, -1, 2, -2, 3, -3, 4, 4])
        return self.rng.uniform(-4 * unit, 4 * unit)

    def gate(self, wires, readable):
        kind = self.rng.choice(self.kinds)
        arity = {Kind.PHASE: 0, Kind.SWAP: 2}.get(kind, 1)
        if kind is Kind.PHASE or arity > len(wires):
            least = self.rng.random() < 0.9
            return phase(self.angle(0.25), *self.controls(wires + readable, least))
        targets = tuple(self.rng.sample(wires, arity))
        controls = self.controls([wire for wire in wires + readable if wire not in targets])
        return Gate(kind, targets, controls, self.angle(0.5) if kind in ROTATIONS else 0.0)

    def mirrored(self, wires, readable, depth):
        compute = [self.gate(wires, readable) for _ in range(self.rng.randint(1, 3))]
        action = self.block(wires, readable, depth) if self.rng.random() < 0.8 else ()
        return [*compute, *action, *inverse(compute)]

    def with_ancilla(self, wires, readable, depth):
        ancilla = next(self.fresh)
        sources = self.rng.sample(wires + readable, min(len(wires + readable), 3))
        sources = sources[: self.rng.randint(1, 3)]
        compute = [flip(ancilla, *self.controls(sources, 2)) for _ in range(self.rng.randint(1, 2))]
        rest = [wire for wire in wires if wire not in sources]
        frozen = [wire for wire in wires + readable if wire not in rest]
        use = self.gate(rest, frozen).under((ancilla,))
        action = self.block(rest, [*frozen, ancilla], depth)
        if len(use.controls) <= self.max_controls:
            action += (use,)
        return [Alloc(ancilla), *compute, *action, *inverse(compute), Release(ancilla)]

    def controlled(self, wires, readable, depth):
        controls = self.controls(wires + readable, 1)
        used = {control if control >= 0 else ~control for control in controls}
        wires, readable = ([w for w in group if w not in used] for group in (wires, readable))
        return [Controlled(controls, self.block(wires, readable, depth))]

    def conjugate(self, wires, readable, depth):
        return [Conjugate(self.block(wires, readable, depth), self.block(wires, readable, depth))]

    def flag(self, wires, readable, depth):
        ancilla = next(self.fresh)
        raising = Gate(Kind.RY, (ancilla,), self.controls(wires + readable, 1), 0.5)
        if self.rng.random() < 0.6:
            raising = flip(ancilla, *self.controls(wires + readable, 2))
        between = self.block(wires, [*readable, ancilla], 0)
        return [Alloc(ancilla), raising, *between, Release(ancilla, Fate.FLAG)]

    def discard(self, wires, readable, depth):
        ancilla = next(self.fresh)
        copy = flip(ancilla, *self.controls(wires + readable, 1))
        between = self.block([*wires, ancilla], readable, 0)
        return [Alloc(ancilla), copy, *between, Release(ancilla, Fate.DISCARD)]

    def reset(self, wires, readable, depth):
        return [Reset(self.rng.choice(wires))]

    def measure(self, wires, readable, depth):
        return [Measure(self.rng.choice(wires), self.rng.randrange(3))]

    def conditional(self, wires, readable, depth):
        bit = self.rng.randrange(3)
        measure = [Measure(self.rng.choice(wires), bit)] if self.rng.random() < 0.7 else []
        then, otherwise = (self.block(wires, readable, depth, unitary=False) for _ in range(2))
        return [*measure, If(bit, then, otherwise if self.rng.random() < 0.4 else ())]
