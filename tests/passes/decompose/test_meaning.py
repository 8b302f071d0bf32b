"""Every pass keeps the exact operator, alone and in the pipeline."""

import random

import pytest
from decomposition import crowded_circuit, cx, decomposed, gates_in, operator, qubits
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.dialects.gate.circuit import Alloc, Circuit, Gate, Kind, Release, flip, phase
from xdsl_qopt.passes import load_pass
from xdsl_qopt.passes.decompose import PASSES
from xdsl_qopt.passes.decompose.inline_ancillas import InlineAncillas
from xdsl_qopt.passes.decompose.parities import ShareParities
from xdsl_qopt.passes.decompose.tables import ResynthesizeTables
from xdsl_qopt.passes.decompose.two_qubit_blocks import ResynthesizePairs


def mixed_circuit(seed, **options):
    return random_circuit(
        seed,
        steps=8,
        flags=seed % 3 == 0,
        discards=seed % 5 == 0,
        measurements=seed % 4 == 0,
        closed=seed % 7 < 2,
        measured=seed % 7 == 0,
        **options,
    )


def is_in(gate_set, gate):
    wires = gate.targets + gate.controls
    is_cx = gate.kind is Kind.X and len(wires) == 2
    is_sign = gate.kind is Kind.PHASE and gate.angle == 1
    if gate_set == "qir":
        return len(wires) < 2 or (len(wires) < 4 and (gate.kind is Kind.X or is_sign))
    if any(wire < 0 for wire in wires):
        return False
    if gate_set == "cx" or not wires:
        return len(wires) < 2 or is_cx
    if len(wires) > 1:
        return is_cx or (is_sign and len(wires) == 2)
    if gate.kind is Kind.PHASE:
        return abs(gate.angle) in (0.25, 0.5, 1)
    return gate.kind in (Kind.X, Kind.Y, Kind.H)


@pytest.mark.parametrize("name", [name for name in PASSES if name != "decompose"])
def test_a_pass_alone_keeps_the_meaning(name):
    each = load_pass(name)()
    if name == "rebase-to-clifford-t":
        circuits = [mixed_circuit(seed, qubits=3, max_controls=1) for seed in range(8)]
    else:
        circuits = [*map(mixed_circuit, range(15)), *map(crowded_circuit, range(15))]
    for circuit in circuits:
        assert_same_meaning(circuit, each.transform(circuit))


@pytest.mark.parametrize("gate_set", ["cx", "qir"])
@pytest.mark.parametrize("level", [0, 1, 2])
def test_the_pipeline_keeps_the_meaning_and_reaches_the_gate_set(gate_set, level):
    for seed in range(100 * level, 100 * level + 20):
        for circuit in (mixed_circuit(seed), crowded_circuit(seed)):
            most = random.Random(seed).choice([None, None, qubits(circuit), qubits(circuit) + 1])
            result = decomposed(circuit, gate_set, level=level, max_qubits=most)
            assert_same_meaning(circuit, result)
            assert all(is_in(gate_set, gate) for gate in gates_in(result))
            assert most is None or qubits(result) <= most


@pytest.mark.parametrize("level", [0, 2])
def test_clifford_t_keeps_the_meaning_and_reaches_the_gate_set(level):
    for seed in range(15):
        circuit = mixed_circuit(seed, qubits=3, clifford_t=seed > 2)
        result = decomposed(circuit, "clifford+t", level=level)
        assert_same_meaning(circuit, result)
        assert result.gate_set == "clifford+t"
        assert all(is_in("clifford+t", gate) for gate in gates_in(result))


def test_dynamic_keeps_the_meaning():
    for seed in range(20):
        circuit = random_circuit(seed, steps=4, kinds=[Kind.X, Kind.H])
        assert_same_meaning(circuit, decomposed(circuit, dynamic=True))


@pytest.mark.parametrize("kind", list(Kind))
@pytest.mark.parametrize("spare", ["clean", "idle", "none"])
def test_seven_controls_with_any_kind_of_spare_qubit(kind, spare):
    targets = {Kind.PHASE: (), Kind.SWAP: (7, 8)}.get(kind, (7,))
    angle = 0.3 if kind in (Kind.RX, Kind.RY, Kind.RZ, Kind.PHASE) else 0.0
    width = 7 + len(targets) + (spare == "idle")
    circuit = operator(width, Gate(kind, targets, (0, ~1, 2, 3, ~4, 5, ~6), angle))
    most = width + (spare == "clean")
    result = decomposed(circuit, max_qubits=most)
    assert qubits(result) == most
    assert_same_meaning(circuit, result)


def test_two_qubits_never_take_more_than_three_cx():
    for seed in range(60):
        circuit = random_circuit(seed, qubits=2, steps=12, ancillas=False, clifford_t=seed % 2 == 0)
        plain = decomposed(circuit, level=0)
        result = ResynthesizePairs().transform(plain)
        assert cx(result) <= min(3, cx(plain))
        assert_same_meaning(circuit, result)


def test_tables_keep_the_operator():
    changed = 0
    for seed in range(30):
        rng = random.Random(seed)
        rows = [
            [
                wire if rng.random() < 0.5 else ~wire
                for wire in rng.sample(range(3), rng.randint(2, 3))
            ]
            for _ in range(5)
        ]
        flips = [flip(3, *row) for row in rows]
        start = [Alloc(3), *[flip(3)] * (seed % 2)]
        for circuit in (
            operator(4, *flips),
            operator(4, *[phase(rng.random(), 3, *row) for row in rows]),
            Circuit((0, 1, 2), [*start, *flips], (0, 1, 2, 3)),
            operator(3, *start, *flips, phase(0.3, 3), *flips, *start[1:], Release(3)),
        ):
            result = ResynthesizeTables().transform(circuit)
            changed += result.steps != circuit.steps
            assert_same_meaning(circuit, result)
    assert changed > 60


def test_shared_parities_keep_the_operator():
    saved = 0
    for seed in range(60):
        rng = random.Random(seed)
        steps = []
        for control in rng.sample(range(6), 4):
            steps += [flip(target, control) for target in range(6) if target != control]
            stray = rng.choice([Gate(Kind.H, (control,)), phase(0.3, rng.randrange(6))])
            steps.insert(rng.randrange(len(steps)), stray)
        circuit = operator(6, *steps)
        result = ShareParities().transform(circuit)
        saved += cx(circuit) - cx(result)
        assert_same_meaning(circuit, result)
    assert saved > 20


def test_inlined_ancillas_keep_the_operator():
    narrower = 0
    for seed in range(60):
        circuit = random_circuit(seed, steps=10)
        result = InlineAncillas(4).transform(circuit)
        narrower += qubits(result) < qubits(circuit)
        assert_same_meaning(circuit, result)
    assert narrower > 20


def test_new_gates_inherit_the_origin():
    result = decomposed(operator(6, flip(5, 0, 1, ~2, 3, 4, origin="@f")))
    assert {gate.origin for gate in gates_in(result) if gate.targets or gate.controls} == {"@f"}
