import random
from dataclasses import replace

import numpy as np
import pytest
from helpers import circuit_of, qiskit_matrix
from qiskit import qasm3
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt.backends.qasm3 import Qasm3Target
from xdsl_qopt.dialects.gate.circuit import Circuit, Measure
from xdsl_qopt.driver.loading import load_program
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.support.source import SourceFile


@pytest.mark.parametrize("seed", range(12))
def test_qiskit_reads_the_exact_operator(seed):
    circuit = random_circuit(seed, qubits=3, steps=8, permuted=True)
    circuit = replace(circuit, gate_set="cx" if seed % 2 else "native")
    expected = np.zeros((8, 8), dtype=complex)
    for column in range(8):
        for row, amplitude in circuit_meaning(circuit).run({column: 1})[0].items():
            expected[row, column] = amplitude
    assert np.allclose(qiskit_matrix(Qasm3Target().render(circuit), 3, 3), expected)


@pytest.mark.parametrize("seed", range(40))
def test_what_is_printed_reads_back(seed):
    rng = random.Random(seed)
    names = ("flags", "discards", "measurements", "closed", "permuted")
    features = {name: rng.random() < 0.5 for name in names}
    measured = features["closed"] and rng.random() < 0.5
    circuit = random_circuit(rng, qubits=3, steps=12, measured=measured, **features)
    text = Qasm3Target().render(circuit)
    program = load_program(SourceFile("printed.qasm", text), err_as_flags=True)
    read = circuit_of(program.module, "fold-controls")
    registers = {name: bits for name, bits in read.registers.items() if name != "scratch"}
    assert_same_meaning(circuit, replace(read, registers=registers))


def test_any_register_name_becomes_an_identifier_of_its_own():
    names = ["out", "q", "h", "2 b;\nx q", "2 b;\tx q", "", "scratch"]
    steps = [Measure(0, bit) for bit in range(len(names) + 1)]
    registers = {name: (bit,) for bit, name in enumerate(names)}
    loaded = qasm3.loads(Qasm3Target().render(Circuit((0,), steps, (0,), registers=registers)))
    assert len(loaded.cregs) == len(steps)
    assert loaded.count_ops() == {"measure": len(steps)}
