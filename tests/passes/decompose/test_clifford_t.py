"""Exact angles stay exact, and the precision bounds the whole circuit."""

import numpy as np
import pytest
from decomposition import decomposed, operator, t
from qiskit import QuantumCircuit
from qiskit.quantum_info import Operator
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.dialects.gate.circuit import ROTATIONS, Gate, Kind, flip, phase
from xdsl_qopt.support.errors import CompileError

H = Gate(Kind.H, (0,))


@pytest.mark.parametrize(
    ("steps", "count"),
    [
        ([Gate(Kind.H, (1,), (0,))], 2),
        ([phase(0.5, 0, 1)], 3),
        ([flip(2, 0, 1)], 7),
        ([phase(0.25, 0, 1)], 9),
        ([Gate(Kind.RY, (1,), (0,), 0.5)], 2),
        ([Gate(Kind.RX, (0,), (), 0.1), H, phase(0.15, 0)], 1),
        ([H, phase(0.25, 0), H, Gate(Kind.RX, (0,), (), 0.25)], 0),
        ([phase(0.1, 0), flip(1, 0), phase(0.4, 0)], 0),
    ],
)
def test_exact_gates_take_few_t_gates(steps, count):
    circuit = operator(3, *steps)
    result = decomposed(circuit, "clifford+t", precision=0.1)
    assert t(result) == count
    assert_same_meaning(circuit, result, tolerance=1e-12)


@pytest.mark.parametrize("precision", [0.9, 1e-2, 1e-6, 1e-11])
def test_the_precision_bounds_the_error_with_its_global_phase(precision):
    def matrix(circuit):
        built = QuantumCircuit(2)
        for kind, targets, controls, angle, _ in circuit.steps:
            wires, radians = [*controls, *targets], angle * np.pi
            if not wires:
                built.global_phase += radians
                continue
            name = "c" * (len(wires) - 1) + ("p" if kind is Kind.PHASE else kind)
            getattr(built, name)(*[radians] * (kind is Kind.PHASE or kind in ROTATIONS), *wires)
        return Operator(built).data

    for seed in range(2):
        circuit = random_circuit(seed, qubits=2, steps=12, max_controls=1, ancillas=False)
        circuit = decomposed(circuit, level=0)
        result = decomposed(circuit, "clifford+t", precision=precision, max_qubits=2)
        assert np.linalg.norm(matrix(circuit) - matrix(result), 2) <= precision


def test_a_rotation_below_the_precision_is_rounded_away():
    assert t(decomposed(operator(1, phase(1e-12, 0)), "clifford+t")) == 0


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"gate_set": "clifford+t", "precision": 1e-18}, "too fine"),
        ({"gate_set": "clifford+t", "precision": 0.0}, "between 0 and 1"),
        ({"gate_set": "u3"}, "not u3"),
    ],
)
def test_options_that_cannot_be_met_are_refused(options, message):
    with pytest.raises(CompileError, match=message):
        decomposed(operator(1, phase(0.3, 0)), **options)
