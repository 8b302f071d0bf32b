"""`--no-reset`: the meaning stays, no backend writes a reset, and qubits are counted so."""

import json
from dataclasses import replace

import pytest
from helpers import EXAMPLES, ROOT, output_of, qopt
from random_circuits import assert_same_meaning, random_circuit

from xdsl_qopt import compile_file
from xdsl_qopt.backends.placement import width
from xdsl_qopt.backends.stats import statistics
from xdsl_qopt.dialects.gate.circuit import Alloc, Circuit, Fate, Release, flip
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.decompose.pipeline import Decompose
from xdsl_qopt.passes.gate.defer_measurements import DeferMeasurements
from xdsl_qopt.passes.gate.remove_resets import RemoveResets
from xdsl_qopt.passes.optimize.delete_dead_qubits import DeleteDeadQubits

FAULTS = ROOT / "tests" / "driver" / "faults"
PROGRAMS = ROOT / "tests" / "platforms" / "programs"


@pytest.mark.parametrize("first", [RemoveResets(), DeferMeasurements()], ids=lambda p: p.name)
@pytest.mark.parametrize("seed", range(12))
def test_random_circuits(seed, first):
    circuit = random_circuit(
        seed, qubits=3, steps=14, flags=True, discards=True, measurements=bool(seed % 4),
        closed=seed % 2 == 1, measured=seed % 2 == 1,
    )  # fmt: skip
    result = transform_circuit(circuit, [first, DeleteDeadQubits()])
    assert_same_meaning(circuit, result)
    assert statistics(result).resets == 0


@pytest.mark.parametrize("flags", [(), ("--gate-set=cx", "--dynamic")], ids=["native", "dynamic"])
@pytest.mark.parametrize(
    "program",
    [
        FAULTS / "flag_lost.qasm",
        FAULTS / "reuse_before_flag.qasm",
        PROGRAMS / "entangled_reset.qasm",
        PROGRAMS / "repeat_until_one.qasm",
    ],
    ids=lambda path: path.stem,
)
def test_the_placed_circuit_is_checked(program, flags):
    done = qopt(program, "-t", "qasm3", "--no-reset", "--check-passes", *flags)
    assert (done.status, done.err) == (0, "")
    assert "reset" not in done.out


def test_the_promise_is_kept_through_printed_ir():
    program = EXAMPLES / "pqk" / "conditional_measurement.pqk"
    assert "reset" in output_of(program, "-t", "qasm3")
    for name in ("defer-measurements", "remove-resets"):
        ir = output_of(program, "-p", f"lower-to-gate,{name}")
        assert "reset" not in output_of("-t", "qasm3", stdin=ir)


def test_qir_adds_none_for_a_bit_that_a_branch_skips():
    program = PROGRAMS / "measured_in_a_branch.qasm"
    assert "reset" in compile_file(program, level=0).qir()
    assert "reset" not in compile_file(program, level=0, no_reset=True).qir()


def test_max_qubits_counts_the_qubits_that_are_not_used_again():
    flags = (EXAMPLES / "pqk" / "conditional_measurement.pqk", "-t", "stats", "--json")
    assert json.loads(output_of(*flags, "--max-qubits=1"))["qubits"] == 1
    assert json.loads(output_of(*flags, "--max-qubits=2", "--no-reset"))["qubits"] == 2
    assert "needs 2 qubits" in qopt(*flags, "--max-qubits=1", "--no-reset").err


@pytest.mark.parametrize("fate", [Fate.DISCARD, Fate.FLAG])
def test_decomposition_takes_no_room_that_only_a_reset_would_make(fate):
    wires = tuple(range(6))
    steps = [Alloc(6), flip(6, 0), Release(6, fate), flip(5, *wires[:5])]
    circuit = transform_circuit(Circuit(wires, steps, wires), [RemoveResets()])
    result = transform_circuit(circuit, Decompose(max_qubits=7, level=1).passes())
    assert width(result) == 7
    assert_same_meaning(circuit, result)


def test_an_ancilla_stays_clean_for_a_later_wire():
    steps = [Alloc(3), flip(3, 0, 1), flip(2, 3), flip(3, 0, 1), Release(3), Alloc(4), flip(4, 2)]
    circuit = Circuit((0, 1, 2), steps, (0, 1, 2, 4), measured=True)
    assert statistics(transform_circuit(circuit, [DeleteDeadQubits()])).resets == 1
    assert width(transform_circuit(replace(circuit, no_reset=True), [DeleteDeadQubits()])) == 4
