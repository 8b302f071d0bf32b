import random

import pytest
from fuzz.generators.iflet import generate
from helpers import EXAMPLES, circuit_of, load
from operators import assert_preserved

from xdsl_qopt.dialects.gate.circuit import Kind


def gates(entry, file="gates.ph"):
    circuit = circuit_of(load(EXAMPLES / "iflet" / file, entry=entry).module, level=0)
    return [(gate.kind, len(gate.controls)) for gate in circuit.steps]


@pytest.mark.parametrize("seed", range(40))
def test_meaning_is_preserved(seed):
    assert_preserved(load(generate(random.Random(seed)).source, "iflet").module, "iflet-to-gate")


@pytest.mark.parametrize(
    ("entry", "kind", "controls"),
    [
        ("H", Kind.H, 0),
        ("Y", Kind.Y, 0),
        ("CX", Kind.X, 1),
        ("CH", Kind.H, 1),
        ("Swap", Kind.SWAP, 0),
        ("if let |0> x id2 then CH", Kind.H, 2),
        ("if let |11> x id then (ph(-0.1) x id; if let |1> then ph(0.2))", Kind.RZ, 2),
        ("if let |0> x id then X ^ 1.5 x ph(-0.75pi)", Kind.RX, 1),
        ("if let S . |+> then ph(2); if let S . |-> then ph(-2)", Kind.RY, 0),
        ("if let H then Z", Kind.X, 0),
        ("if let (H; S) . |1> then -1", Kind.Y, 0),
        ("if let H x H then CX", Kind.X, 1),
        ("if let (H . |+>) x id then H", Kind.H, 1),
    ],
)
def test_derived_gates_need_no_optimiser(entry, kind, controls):
    assert gates(entry) == [(kind, controls)]


@pytest.mark.parametrize("state", ["|0>", "|1>", "|+>", "|->", "S . |+>", "S . |->"])
@pytest.mark.parametrize("angle", ["0.3", "0.25pi", "-0.75pi", "2.9"])
def test_rotations_keep_their_phase(state, angle):
    rotation = f"(ph({angle}) x id; if let {state} then ph(-2 * {angle}))"
    entry = f"if let |1> x id then {rotation}; if let {rotation} x {rotation} . |1+> then i"
    assert_preserved(load(EXAMPLES / "iflet" / "gates.ph", entry=entry).module, "iflet-to-gate")


def test_a_unitary_in_a_pattern_is_not_controlled():
    found = gates("if let |1> x id2 then if let (T x H; CX) . |1> x id then T")
    assert max(controls for kind, controls in found if kind is not Kind.PHASE) == 1
    assert [each for each in found if each[1] > 1] == [(Kind.PHASE, 3)]


def test_a_wide_fourier_transform_has_the_textbook_gates():
    found = gates("QFT(64)", "qft.ph")
    assert sorted(found) == [(Kind.H, 0)] * 64 + [(Kind.PHASE, 2)] * (64 * 63 // 2)
