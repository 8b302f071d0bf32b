"""Qiskit's strict reader takes the OpenQASM 2, and it means what the circuit does."""

import re

import numpy as np
import pytest
from dynamic_circuits import outcomes
from helpers import output_of, qopt
from qiskit import qasm2, qasm3
from qiskit.quantum_info import Operator
from random_circuits import random_circuit

from xdsl_qopt import compile_string
from xdsl_qopt.backends.qasm2 import Qasm2Target
from xdsl_qopt.backends.qasm3 import Qasm3Target
from xdsl_qopt.dialects.gate.circuit import Alloc, Circuit, Gate, If, Kind, Measure, flip, phase
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.decompose.pipeline import Decompose
from xdsl_qopt.support.errors import CompileError

HEAD = 'OPENQASM 3.0; include "stdgates.inc"; qubit[3] q; bit[3] out;\n'


def shown(circuit):
    """The outcomes without the scratch bits, which come last."""
    width = sum(each.size for each in circuit.cregs if not each.name.startswith("scratch"))
    chances = {}
    for key, chance in outcomes(circuit).items():
        chances[key[:width]] = chances.get(key[:width], 0) + chance
    return chances


def assert_same_as_qasm3(circuit):
    text = Qasm2Target().render(circuit)
    wanted = shown(qasm3.loads(Qasm3Target().render(circuit)))
    assert shown(qasm2.loads(text, strict=True)) == pytest.approx(wanted, abs=1e-7)
    return text


@pytest.mark.parametrize("seed", range(10))
def test_random_circuits(seed):
    circuit = random_circuit(
        seed, qubits=2, steps=12, max_controls=1, closed=True, measured=True, flags=True,
        discards=True, measurements=True,
    )  # fmt: skip
    assert_same_as_qasm3(transform_circuit(circuit, Decompose(gate_set="qir", level=0).passes()))


def test_every_gate_and_the_phase_in_the_comment():
    gates = [phase(0.3), phase(1e-5 / np.pi, 0), phase(0.4, ~0, 1), phase(1, 0, ~1, 2)]
    gates += [Gate(kind, (0,), (~2,), 0.7) for kind in (Kind.RX, Kind.RY, Kind.RZ)]
    gates += [Gate(kind, (1,), (0,)) for kind in (Kind.X, Kind.Y, Kind.H)]
    gates += [Gate(Kind.SWAP, (0, 1)), Gate(Kind.SWAP, (2, 1), (~0,)), flip(2, 0, 1)]
    circuit = Circuit((0, 1, 2), gates, (0, 1, 2))
    text = Qasm2Target().render(circuit)
    assert "// global phase 3*pi/10\n" in text
    matrix = Operator(qasm2.loads(text, strict=True)).data * np.exp(0.3j * np.pi)
    assert np.allclose(matrix, Operator(qasm3.loads(Qasm3Target().render(circuit))).data)


def test_controls_on_zero_share_their_flips():
    circuit = Circuit((0, 1, 2), [flip(1, ~0), flip(2, ~0), flip(2, 0)], (0, 1, 2))
    gates = re.findall(r"^c?x", Qasm2Target().render(circuit), re.MULTILINE)
    assert gates == ["x", "cx", "cx", "x", "cx"]


COINS = [*map(Alloc, range(3)), *(Gate(Kind.H, (k,)) for k in (0, 1)), Measure(0, 0), Measure(1, 1)]


@pytest.mark.parametrize(
    ("step", "copies"),
    [
        (If(0, (If(1, (), (flip(2),)),)), 0),
        (If(1, (flip(2),)), 1),
        (If(0, (If(0, (), (flip(2),)), flip(2))), 1),
        (If(0, (flip(0), Measure(0, 0)), (flip(2),)), 2),
    ],
)
def test_a_bit_is_measured_twice_only_if_its_register_holds_others(step, copies):
    text = assert_same_as_qasm3(
        Circuit((), [*COINS, flip(0), flip(1), step], (2,), True, {"c": (0, 1)})
    )
    assert text.count("-> scratch") == copies


def test_a_measurement_that_changes_the_compared_register_comes_after_its_copy():
    steps = [*COINS, If(0, (If(1, (Measure(0, 2),)),)), If(2, (flip(2),))]
    assert_same_as_qasm3(Circuit((), steps, (2,), True, {"c": (0, 1, 2)}))


def test_names_start_with_a_small_letter_and_are_no_gates():
    circuit = Circuit((), COINS, (0, 1, 2), True, {"Böse": (0,), "u1": (1,)})
    names = [each.name for each in qasm2.loads(Qasm2Target().render(circuit), strict=True).cregs]
    assert names == ["out", "r_B_se", "u1_"]


def test_the_command_and_the_api_break_down_wide_gates():
    source = HEAD + "qubit r; h q; ctrl(3) @ x q[0], q[1], q[2], r; out[0] = measure r;"
    text = output_of("-f", "qasm", "-t", "qasm2", stdin=source)
    assert text == compile_string(source, "qasm").qasm2()
    assert shown(qasm2.loads(text, strict=True)) == pytest.approx({"000": 7 / 8, "100": 1 / 8})


def test_a_loop_is_a_located_error():
    source = HEAD + "while (!out[0]) { h q[0]; out[0] = measure q[0]; }"
    done = qopt("-f", "qasm", "-t", "qasm2", stdin=source)
    assert (done.status, done.out) == (1, "")
    assert re.match(r"<stdin>:2:1: error: OpenQASM 2 has no while loop", done.err)


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (If(0, (Measure(1, 0), flip(2))), "after it measures into the bit that it tests"),
        (If(0, (Measure(1, 0), If(0, (), (flip(2),)))), "after it measures into the bit"),
        (Gate(Kind.H, (2,), (0, 1)), r"no gate cch; add the pass decompose\{gate-set=qir\}"),
    ],
)
def test_what_cannot_be_written_is_named(step, message):
    with pytest.raises(CompileError, match=message):
        Qasm2Target().render(Circuit((), [*COINS, step], (0, 1, 2), True))
