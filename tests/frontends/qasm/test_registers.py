"""A file's registers are its author's, whatever their names."""

import random
from pathlib import Path

import pytest
from dynamic_circuits import outcomes
from helpers import circuit_of, output_of
from qiskit import qasm3
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt import compile_file, compile_string
from xdsl_qopt.backends.qasm3 import Qasm3Target
from xdsl_qopt.driver import execution
from xdsl_qopt.driver.loading import load_program
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.decompose.pipeline import Decompose
from xdsl_qopt.support.source import SourceFile

FAULTS = Path(__file__).parent / "faults"
HEAD = 'include "stdgates.inc";\n'


def registers_after(*arguments, stdin=""):
    """The chance of each value of the printed registers, as Qiskit reads them."""
    circuit = qasm3.loads(output_of(*arguments, "-t", "qasm3", stdin=stdin))
    chances = {}
    for bits, chance in outcomes(circuit).items():
        values = ("".join(bits[circuit.find_bit(b).index] for b in r) for r in circuit.cregs)
        named = sorted(f"{r.name}={v}" for r, v in zip(circuit.cregs, values, strict=True))
        chances[" ".join(named)] = pytest.approx(chance)
    return chances


@pytest.mark.parametrize(
    ("name", "expected"), [("user_err", "c=1 err=1"), ("user_scratch", "c=0 scratch=1")]
)
def test_names_that_qopt_uses_too(name, expected):
    assert registers_after(FAULTS / f"{name}.qasm") == {expected: 1}


def test_a_register_named_out_is_not_measured_unasked():
    printed = output_of(FAULTS / "unmeasured_out.qasm", "-t", "qasm3")
    assert printed.endswith("bit[2] out;\nh q[0];\ncx q[0], q[1];\n")


def test_err_may_be_tested_and_measured_into_again():
    text = """qubit[2] q; bit[2] err; bit out;
        h q[0]; err[0] = measure q[0]; if (err[0]) x q; err[1] = measure q[1];
        err[0] = measure q[0]; out = measure q[1];"""
    expected = {"err=00 out=0": 0.5, "err=01 out=1": 0.5}
    assert registers_after("-f", "qasm", stdin=HEAD + text) == expected
    for err_as_flags in (False, True):
        program = load_program(SourceFile("test.qasm", HEAD + text), err_as_flags=err_as_flags)
        assert execution.outcomes(program) == pytest.approx({"0": 0.5, "error": 0.5})


def test_outputs_are_the_result_and_other_registers_stay():
    text = "qubit q; bit c; output uint[2] n; x q; c = measure q; n = 2 * int(c);"
    assert compile_string(HEAD + text, "qasm").outcomes(registers=True) == {"01 c=1": 1}


def test_an_imported_err_makes_the_run_fail_and_can_be_inverted(tmp_path):
    (tmp_path / "zero.qasm").write_text(
        HEAD
        + "// qopt: inputs 1, outputs 1\nqubit[2] q; bit err; cx q[0], q[1]; err = measure q[1];"
    )
    (main := tmp_path / "main.qunity").write_text(
        'import "zero.qasm" as @zero : Bit -> Bit\n@adjoint{Bit, Bit, @zero}($plus)'
    )
    assert compile_file(main).outcomes() == pytest.approx({"0": 0.5, "error": 0.5})


def test_a_bit_that_is_never_measured_costs_no_qubit():
    assert compile_file(FAULTS / "two_registers.qasm").stats().qubits == 2
    assert registers_after(FAULTS / "two_registers.qasm") == {"out=0000": 0.5, "out=0011": 0.5}
    printed = compile_string("qubit q; bit[2] c; measure q;", "qasm").qasm()
    assert compile_string(printed, "qasm").outcomes() == {"00": 1}


@pytest.mark.parametrize("seed", [4, 8, 10, 48])
def test_an_operator_that_can_fail_keeps_its_phase_and_clean_ancillas(seed):
    circuit = random_circuit(random.Random(seed), qubits=3, steps=10, flags=True)
    once = Qasm3Target().render(transform_circuit(circuit, Decompose().passes()))
    twice = output_of("-f", "qasm", "--check-passes", "-t", "qasm3", stdin=once)
    assert "discarded" not in twice
    program = load_program(SourceFile("twice.qasm", twice), err_as_flags=True)
    assert_same_meaning(circuit, circuit_of(program.module, "fold-controls"))


def test_without_a_register_what_is_measured_into_a_number_is_the_result():
    text = HEAD + "qubit q; int n = 5; angle[3] a; x q; a[0] = measure q; a <<= 1;"
    assert registers_after("-f", "qasm", stdin=text) == pytest.approx({"out=010": 1})
