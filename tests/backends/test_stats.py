import json

import pytest
from qiskit import qasm3
from random_circuits import random_circuit

from xdsl_qopt.backends.qasm3 import Qasm3Target
from xdsl_qopt.backends.stats import StatsTarget, statistics
from xdsl_qopt.dialects.gate.circuit import Circuit, If, Measure, flip, phase


@pytest.mark.parametrize("seed", range(10))
def test_the_figures_are_those_of_the_printed_circuit(seed):
    circuit = random_circuit(seed, steps=25, max_controls=1, clifford_t=True, flags=True)
    found, loaded = statistics(circuit), qasm3.loads(Qasm3Target().render(circuit))
    counts = loaded.count_ops()
    assert (found.qubits, found.depth) == (loaded.num_qubits, loaded.depth())
    assert found.gates + found.measurements + found.resets == loaded.size()
    assert found.t == counts.get("t", 0) + counts.get("tdg", 0)
    assert found.cx == counts.get("cx", 0) + counts.get("cx_o0", 0)


def test_a_conditional_waits_for_its_bit():
    steps = [flip(0), Measure(0, 0), If(0, (flip(1),), (phase(0.25, 2),))]
    found = statistics(Circuit((0, 1, 2), steps, (0, 1, 2)))
    assert (found.depth, found.gates, found.conditionals) == (3, 3, 1)


def test_gates_are_charged_to_their_definitions():
    steps = [phase(0.25, 0, origin="@b"), flip(1, 0, origin="@a"), flip(0, 1, origin="@a"), flip(0)]
    text = StatsTarget(json=True, by_definition=True).render(Circuit((0, 1), steps, (0, 1)))
    charged = json.loads(text)["by_definition"]
    assert [(name, each["gates"], each["cx"], each["t"]) for name, each in charged.items()] == [
        ("@a", 2, 2, 0),
        ("(other)", 1, 0, 0),
        ("@b", 1, 0, 1),
    ]
