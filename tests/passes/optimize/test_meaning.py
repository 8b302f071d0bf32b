"""Each pass, and the pipeline, keeps the meaning of random circuits."""

from dataclasses import replace

import pytest
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.dialects.gate.circuit import Alloc, Circuit, Kind, walk
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.gate.fold_controls import flatten
from xdsl_qopt.passes.optimize.pipeline import Optimize
from xdsl_qopt.semantics.gate import circuit_meaning

ALL = Optimize(dynamic=True).passes()
PIPELINES = {each.name: [each] for each in ALL} | {"optimize": Optimize().passes(), "dynamic": ALL}
MEASURING = ("measure-early", "dynamic")

CLASSICAL = (Kind.X, Kind.X, Kind.SWAP)
CLIFFORD = (Kind.X, Kind.H, Kind.PHASE)
MIXED = {"flags": True, "discards": True}
STYLES = [
    {},
    {"qubits": 2, "clifford_t": True},
    {"qubits": 3, "kinds": CLIFFORD, "clifford_t": True, "permuted": True},
    {"kinds": CLASSICAL, "nested": True},
    {"kinds": (*CLASSICAL, Kind.PHASE), "flags": True},
    {"closed": True, "clifford_t": True},
    {"closed": True, "kinds": (*CLASSICAL, Kind.H), "steps": 30, "flags": True},
    {"closed": True, "measured": True, "qubits": 3, **MIXED},
    {"measured": True, "kinds": (*CLASSICAL, *CLIFFORD), "steps": 10, **MIXED},
    {"qubits": 3, "steps": 10, **MIXED},
    {"qubits": 3, "steps": 12, "measurements": True, **MIXED},
    {"qubits": 3, "closed": True, "measurements": True, "kinds": (*CLASSICAL, Kind.H), **MIXED},
    {"qubits": 3, "steps": 12, "measured": True, "measurements": True, **MIXED},
]


def sample(seed: int) -> Circuit:
    circuit = flatten(random_circuit(seed, **STYLES[seed % len(STYLES)]))
    return replace(circuit, steps=tuple(circuit.steps))


def check(name: str, seed: int) -> None:
    before = sample(seed)
    after = transform_circuit(before, PIPELINES[name])
    allocated = [step.wire for step in walk(after.steps) if type(step) is Alloc]
    assert len({*allocated, *after.inputs}) == len(allocated) + len(after.inputs)
    assert_same_meaning(before, after)
    if circuit_meaning(before).is_pure and not before.measured and name not in MEASURING:
        assert circuit_meaning(after).is_pure


@pytest.mark.parametrize("name", PIPELINES)
def test_keeps_the_meaning(name):
    for seed in range(4 * len(STYLES)):
        check(name, seed)
