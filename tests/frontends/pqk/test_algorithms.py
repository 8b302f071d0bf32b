"""The examples that are families, against their mathematics."""

import numpy as np
import pytest
from helpers import EXAMPLES, circuit_of, load, output_of
from qiskit import qasm3
from qiskit.quantum_info import Statevector

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.semantics.mixtures import distribution


def outcomes(name, **defines):
    """Of the source, and of the optimised circuit."""
    module = load(EXAMPLES / "pqk" / f"{name}.pqk", defines=defines).module
    meanings = meaning_of(find_entry(module)), circuit_meaning(circuit_of(module))
    return [distribution(meaning.run({0: 1})) for meaning in meanings]


@pytest.mark.parametrize("n", [1, 2, 5])
def test_ghz_gives_equal_bits(n):
    assert outcomes("ghz", n=n) == [pytest.approx({0: 0.5, 2**n - 1: 0.5})] * 2


def test_phase_estimation_reads_a_binary_fraction_exactly():
    assert outcomes("phase_estimation") == [pytest.approx({11: 1})] * 2


def test_phase_estimation_has_the_distribution_of_the_fourier_transform():
    amplitudes = np.fft.fft(np.exp(2j * np.pi * 0.3 * np.arange(8))) / 8
    wanted = dict(enumerate(abs(amplitudes) ** 2))
    assert outcomes("phase_estimation", n=3, phase=0.3) == [pytest.approx(wanted)] * 2


@pytest.mark.parametrize("damaged", range(7))
def test_a_steane_round_undoes_an_error_on_any_qubit(damaged):
    assert outcomes("steane", damaged=damaged) == [pytest.approx({0: 0.75, 1: 0.25})] * 2


def rotated(state):
    for k in range(24):
        state = np.array([[1, 1], [1, -1]]) / np.sqrt(2) @ (state * np.exp([0, 0.2j * (k + 1)]))
    return state


def test_the_evaluator_follows_24_one_way_steps_by_their_parities():
    meaning = meaning_of(find_entry(load(EXAMPLES / "pqk" / "one_way_line.pqk").module))
    wanted = abs(rotated(np.ones(2) / np.sqrt(2))) ** 2
    assert distribution(meaning.run({0: 1})) == pytest.approx(dict(enumerate(wanted)))


def sample(circuit, state, qubits, bits, rng):
    """One run of a Qiskit circuit. `qubits` and `bits` say where its own are."""
    for step in circuit.data:
        targets = [qubits[circuit.find_bit(qubit).index] for qubit in step.qubits]
        if step.name == "if_else":
            bit, value = step.operation.condition
            for block in step.operation.blocks[bits.get(bit, 0) != value :][:1]:
                state = sample(block, state, targets, bits, rng)
        elif step.name in ("measure", "reset"):
            state.seed(rng)
            if step.name == "reset":
                state = state.reset(targets)
            else:
                seen, state = state.measure(targets)
                bits[step.clbits[0]] = int(seen)
        else:
            state = state.evolve(step.operation, targets)
    return state


def test_24_one_way_steps_apply_their_rotations_whatever_is_measured():
    text = output_of(EXAMPLES / "pqk" / "one_way_line.pqk", "--entry", "line", "-t", "qasm3")
    assert text.count("if (") <= 200
    circuit, rng = qasm3.loads(text), np.random.default_rng(0)
    start = np.array([0.6, 0.8j])
    wanted = rotated(start)
    for _ in range(3):
        state = Statevector(np.pad(start, (0, 2**circuit.num_qubits - 2)))
        rows = sample(circuit, state, range(circuit.num_qubits), {}, rng).data.reshape(-1, 2)
        assert np.linalg.norm(rows @ wanted.conj()) == pytest.approx(1)
