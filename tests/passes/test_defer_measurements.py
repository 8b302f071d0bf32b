from dataclasses import replace

import pytest
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.dialects.gate.circuit import (
    Circuit,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Reset,
    flip,
)
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.gate.defer_measurements import DeferMeasurements


def check(circuit):
    deferred = transform_circuit(circuit, [DeferMeasurements()])
    assert_same_meaning(circuit, deferred)
    kinds = [type(step) for step in deferred.steps]
    assert not {If, Reset} & set(kinds)
    if Measure in kinds:
        assert set(kinds[kinds.index(Measure) :]) <= {Measure, Release}
    return deferred


@pytest.mark.parametrize("seed", range(60))
def test_random_circuits_keep_their_meaning(seed):
    check(random_circuit(seed, qubits=3, steps=14, measurements=True, flags=True, discards=True))


def test_a_bit_keeps_its_value_where_a_measurement_is_skipped():
    steps = [Measure(0, 0), Measure(1, 1), If(0, (Measure(2, 1), Reset(2))), If(1, (flip(2, 0),))]
    check(Circuit((0, 1, 2), steps, (0, 1, 2), registers={"lifted": (0, 1, 2)}))


def test_only_a_qubit_that_changes_is_copied():
    kept = Circuit((0, 1), [Measure(0, 0), If(0, (flip(1),))], (0, 1))
    assert check(kept).unused_wire() == 2
    assert check(replace(kept, steps=[*kept.steps, Gate(Kind.H, (0,))])).unused_wire() == 3
