"""A circuit that is decomposed in pieces means and costs the same as when it is whole."""

import os
import random
import subprocess
import sys
from dataclasses import replace
from unittest import mock

import pytest
from decomposition import crowded_circuit, cx, decomposed, operator, qubits
from helpers import circuit_of, load, output_of
from random_circuits import assert_same_meaning

from xdsl_qopt.dialects.gate.circuit import Alloc, Gate, Kind, Release, flip, renamed
from xdsl_qopt.driver import compilation
from xdsl_qopt.passes.base import transform_circuit
from xdsl_qopt.passes.decompose import pieces
from xdsl_qopt.passes.decompose.pieces import DecomposeInPieces
from xdsl_qopt.synthesis.analysis.seams import seams

SUMS = """
def @round : Num{8} * Num{8} -> Num{8} * Num{8} :=
    lambda (a, b) ->
    let (a, b) = @rev_adder{8}(a, b) in (@add_const{8, 11}(b), @array_map{8, Bit, Bit, @had}(a))
end
def @rounds{#k} : Num{8} * Num{8} -> Num{8} * Num{8} :=
    if #k > 0 then lambda ab -> @rounds{#k - 1}(@round(ab)) else lambda ab -> ab endif
end
"""


def in_pieces(circuit, shortest):
    """Also gives how many pieces were decomposed."""
    original = DecomposeInPieces._decomposed
    with mock.patch.object(
        DecomposeInPieces, "_decomposed", autospec=True, side_effect=original
    ) as spy:
        result = transform_circuit(circuit, [DecomposeInPieces(shortest=shortest)])
    assert result.gate_set == "cx"
    return result, spy.call_count


@pytest.mark.parametrize("seed", range(12))
def test_any_cut_keeps_the_meaning(seed, monkeypatch):
    monkeypatch.setattr(pieces, "_FEWEST_SHARED_OUT", 1)
    circuit = crowded_circuit(seed)
    assert_same_meaning(circuit, in_pieces(circuit, 1)[0])


@pytest.mark.parametrize("seed", range(6))
def test_a_piece_is_reused_on_other_wires_and_with_other_signs(seed):
    rng, steps = random.Random(seed), []
    for ancilla in range(6, 14):
        a, b, c = (~wire if rng.random() < 0.5 else wire for wire in range(3))
        both = flip(4, a, b)
        piece = [Alloc(4), both, flip(3, 4, c), both, Release(4), Gate(Kind.H, (3,))]
        steps += renamed(piece, dict(enumerate([*rng.sample(range(6), 4), ancilla])))
    result, count = in_pieces(circuit := operator(6, *steps), 1)
    assert_same_meaning(circuit, result)
    assert count < 8


def test_arithmetic_costs_what_it_does_as_a_whole():
    circuit = circuit_of(load(SUMS, "qunity", entry="@rounds{12}").module)
    (result, count), whole = in_pieces(circuit, 16), decomposed(circuit)
    assert 0 < count < 12
    assert (cx(result), qubits(result)) == (cx(whole), qubits(whole))


def test_toffolis_that_a_measurement_makes_cheaper_are_not_cut_off_from_it():
    circuit = operator(5, flip(2, 0, 1), flip(4, 2, 3))
    assert seams(circuit.steps, (), 1) == [0, 1]
    measured = replace(circuit, measured=True)
    assert cx(in_pieces(measured, 1)[0]) == cx(decomposed(measured)) == 6


@pytest.mark.skipif(not hasattr(os, "sched_getaffinity"), reason="only Linux shares work out")
def test_cores_give_the_results_in_order_and_faults_as_they_are():
    script = """
import os
from xdsl_qopt.support import cores
os.sched_getaffinity = lambda _: range(3)
assert cores.shared_out(lambda _: os.getpid(), range(4)) == [os.getpid()] * 4
with cores.using_cores():
    assert cores.shared_out(lambda k: k * k, range(7)) == [k * k for k in range(7)]
    assert len(set(cores.shared_out(lambda _: os.getpid(), range(7)))) == 3
    cores.shared_out(lambda k: 1 / (k - 1), range(3))
"""
    done = subprocess.run(
        [sys.executable, "-c", script], capture_output=True, text=True, check=False
    )
    assert done.stderr.count("Traceback") == 1
    assert "ZeroDivisionError" in done.stderr


def test_the_default_pipeline_takes_a_long_circuit_in_pieces(monkeypatch):
    def printed(*flags):
        options = "-f", "qunity", "--entry", "@rounds{12}", "--gate-set", "cx"
        return output_of(*options, *flags, stdin=SUMS)

    assert "decompose-in-pieces" not in printed("--print-pipeline")
    monkeypatch.setattr(compilation, "_LONG", 100)
    assert "decompose-in-pieces" in (pipeline := printed("--print-pipeline").strip())
    assert printed("-t", "qasm3") == printed("-t", "qasm3", "-p", pipeline)
