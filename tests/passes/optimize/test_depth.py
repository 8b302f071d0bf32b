"""Layers and trees keep the meaning, and give the depth that they promise."""

import random

import pytest
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.backends.stats import statistics
from xdsl_qopt.dialects.gate.circuit import Alloc, Circuit, Gate, Kind, Release, flip, phase
from xdsl_qopt.dialects.gate.wellformed import fault_in
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.optimize.balance_fan_outs import BalanceFanOuts
from xdsl_qopt.passes.optimize.schedule_layers import ScheduleLayers
from xdsl_qopt.synthesis.ordering.fan_outs import balanced

MIXED = {"flags": True, "discards": True}
STYLES = [
    {"qubits": 5},
    {"kinds": (Kind.X, Kind.PHASE, Kind.RZ), "max_controls": 1, "qubits": 3, "steps": 40},
    {"kinds": (Kind.X, Kind.SWAP, Kind.PHASE), "flags": True},
    {"closed": True, "measured": True, **MIXED},
    {"qubits": 3, "steps": 14, "measurements": True, **MIXED},
]


def operator(qubits, steps):
    return Circuit(tuple(range(qubits)), steps, tuple(range(qubits)))


def shallow(circuit, most=None):
    after = transform_circuit(circuit, [BalanceFanOuts(most), ScheduleLayers(most)])
    assert fault_in(after) is None
    return after


@pytest.mark.parametrize("most", [None, 0])
def test_layers_keep_the_meaning(most):
    for seed in range(12 * len(STYLES)):
        before = transform_circuit(
            random_circuit(seed, **STYLES[seed % len(STYLES)]), [BalanceFanOuts(0)]
        )
        after = shallow(before, most)
        assert_same_meaning(before, after)
        if most is None:
            assert statistics(after).depth <= statistics(before).depth
        else:
            assert statistics(after).qubits <= statistics(before).qubits


def random_fan(rng, qubits):
    hub, *leaves = rng.sample(range(qubits), qubits)
    signed = [rng.choice((wire, ~wire)) for wire in range(qubits)]
    return rng.choice(
        [
            [flip(leaf, signed[hub]) for leaf in leaves],
            [flip(hub, signed[leaf]) for leaf in leaves],
            [Gate(Kind.RY, (leaf,), (signed[hub],), 0.3) for leaf in leaves],
            [phase(0.3, signed[hub], signed[leaf]) for leaf in leaves],
        ]
    )


def test_trees_keep_the_meaning():
    for seed in range(12):
        rng = random.Random(seed)
        start = [step for w in range(9) for step in (Alloc(w), Gate(Kind.RY, (w,), (), w / 11 + 1))]
        before = Circuit((), [*start, *random_fan(rng, 9), *random_fan(rng, 9)], tuple(range(9)))
        steps = balanced(before, {}, 3, lambda gate: 3)
        assert_same_meaning(before, Circuit((), steps, before.outputs))


@pytest.mark.parametrize("control", [0, ~0])
def test_copies_are_made_and_undone_by_doubling(control):
    copies = range(1, 8)
    copying = [flip(wire, control) for wire in copies]
    action = [phase(0.1 * wire, wire) for wire in copies]
    before = operator(1, [*map(Alloc, copies), *copying, *action, *copying, *map(Release, copies)])
    after = shallow(before)
    assert_same_meaning(before, after)
    assert (statistics(after).depth, statistics(after).cx) == (7, 14)


@pytest.mark.parametrize(
    ("gate", "most", "depth", "qubits"),
    [
        (lambda wire: flip(wire, 0), None, 13, 65),
        (lambda wire: flip(0, wire), None, 13, 65),
        (lambda wire: Gate(Kind.H, (wire,), (0,)), None, 12, 80),
        (lambda wire: Gate(Kind.H, (wire,), (0,)), 68, 20, 68),
        (lambda wire: Gate(Kind.H, (wire,), (0,)), 65, 64, 65),
    ],
)
def test_a_fan_of_64(gate, most, depth, qubits):
    found = statistics(shallow(operator(65, [gate(wire) for wire in range(1, 65)]), most))
    assert (found.depth, found.qubits) == (depth, qubits)


def test_phases_on_parities_commute():
    bonds = [(flip(k + 1, k), phase(0.3, k + 1), flip(k + 1, k)) for k in range(19)]
    before = operator(20, [gate for bond in bonds for gate in bond])
    assert (statistics(before).depth, statistics(shallow(before)).depth) == (57, 6)


def test_ancillas_share_qubits_only_where_that_is_free():
    def use(ancilla, wire):
        compute = flip(ancilla, wire, wire + 1)
        middle = Gate(Kind.H, (wire + 2,), (ancilla,))
        return Alloc(ancilla), compute, middle, compute, Release(ancilla), Gate(Kind.H, (wire,))

    rounds = [use(100 + 4 * turn + k, 3 * k) for turn in range(5) for k in range(4)]
    before = operator(12, [step for each in rounds for step in each])
    for most, expected in ((None, (20, 16)), (14, (31, 14)), (13, (61, 13))):
        found = statistics(shallow(before, most))
        assert (found.depth, found.qubits) == expected
