"""Classical code gets the circuits that are known for it, however it is written and how wide."""

import random
import re
from functools import cache
from pathlib import Path

import pytest
from helpers import after, circuit_of, load

from xdsl_qopt.backends.stats import statistics
from xdsl_qopt.dialects.gate.circuit import walk
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.dialects.gate.reader import read_circuit
from xdsl_qopt.dialects.logic.oracles import Oracle
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.support.errors import CompileError

SOURCE = (Path(__file__).parent / "arithmetic.qunity").read_text()


@cache
def kept(function, takes, gives, *, erased=False):
    """The operator that adds the function's value beside its argument, as `gate` and `logic`."""
    keep = f"@keep{{{takes}, {gives}, @{function}}}"
    entry = f"@adjoint{{{takes}, ({takes}) * ({gives}), {keep}}}" if erased else keep
    return after(load(SOURCE + "()", "qunity", entry=entry).module, "rearrange-trees,rig-to-gate")


def on_two(function, width, gives=None, **options):
    number = f"Num{{{width}}}"
    return kept(f"{function}{{{width}}}", f"{number} * {number}", gives or number, **options)


def ands_in(module):
    steps = read_circuit(find_entry(after(module, "simplify-logic"))).steps
    return sum(len(step.graph.ands) for step in walk(steps) if isinstance(step, Oracle))


def checked(module, width, function, **options):
    """The statistics of a circuit that has been run on some pairs of numbers."""
    circuit, rng = circuit_of(module, **options), random.Random(width)
    run = circuit_meaning(circuit).run
    for a, b in [(1, 1), *((rng.getrandbits(width), rng.getrandbits(width)) for _ in range(3))]:
        given = a | b << width
        found = {key for state in run({given: 1}) for key in state if abs(state[key]) > 1e-6}
        assert found == {given | function(a, b) << 2 * width}
    return statistics(circuit)


def reversed_less(width):
    return lambda a, b: f"{a:0{width}b}"[::-1] < f"{b:0{width}b}"[::-1]


@pytest.mark.parametrize("width", [5, 34])
@pytest.mark.parametrize("spelling", ["by_match", "by_gates", "by_flags", "by_order"])
def test_a_comparator_takes_one_and_for_each_bit_and_one_ancilla(spelling, width):
    module = on_two(spelling, width, "Bit")
    less = (lambda a, b: a < b) if spelling == "by_match" else reversed_less(width)
    found = checked(module, width, less, gate_set="cx")
    assert ands_in(module) == width
    assert found.qubits <= 2 * width + 2
    assert found.cx <= 10 * width - 6


@pytest.mark.parametrize("width", [5, 34])
def test_unused_encodings_leave_one_and_for_each_pair_of_colours(width):
    assert (
        ands_in(kept(f"all_differ{{{width}}}", f"Array{{{width}, Order}}", "Bit")) == 2 * width - 3
    )


@pytest.mark.parametrize(
    ("name", "function", "ancillas", "most_cx"),
    [
        ("larger", max, 1, 116),
        ("sum", lambda a, b: (a + b) % 256, 0, 55),
        ("product", lambda a, b: a * b % 256, 0, 370),
        ("by_rows", lambda a, b: a * b % 256, 0, 370),
        ("multiply", lambda a, b: a * b % 256, 1, 400),
    ],
)
def test_a_result_is_computed_straight_into_the_output(name, function, ancillas, most_cx):
    found = checked(on_two(name, 8), 8, function, gate_set="cx")
    assert found.qubits <= 24 + ancillas
    assert found.cx <= most_cx


def test_a_comparator_of_two_opposite_chains_becomes_one():
    assert ands_in(on_two("at_most", 48, "Bit")) == 48


@pytest.mark.parametrize("width", [7, 20])
def test_a_count_by_increments_becomes_full_adders(width):
    module = on_two("distance", width, "Num{5}")
    checked(module, width, lambda a, b: (a ^ b).bit_count(), level=1)
    assert ands_in(module) == width - width.bit_count()


def test_a_tiny_program_without_a_limit_is_as_cheap_as_with_any():
    walk_source = (Path(__file__).parents[3] / "examples/qunity/walk.qunity").read_text()
    module = load(walk_source, "qunity").module
    costs = [statistics(circuit_of(module, gate_set="cx", max_qubits=n)).cx for n in (4, 5, None)]
    assert costs == sorted(costs, reverse=True)


def test_a_result_is_erased_as_cheaply_and_a_wrong_one_fails():
    circuit = circuit_of(on_two("multiply", 4, erased=True), gate_set="cx")
    written = statistics(circuit_of(on_two("multiply", 4), gate_set="cx"))
    assert statistics(circuit).qubits <= written.qubits + 1
    run = circuit_meaning(circuit).run
    for a, b in [(3, 5), (15, 15), (6, 11)]:
        for claimed in range(16):
            kept = sum(abs(x) ** 2 for s in run({a | b << 4 | claimed << 8: 1}) for x in s.values())
            assert kept == pytest.approx(float(claimed == a * b % 16))


def test_with_measurements_each_and_takes_four_t_gates():
    options = {"gate_set": "clifford+t", "dynamic": True, "level": 1}
    module = on_two("multiply", 5)
    found = checked(module, 5, lambda a, b: a * b % 32, **options)
    assert found.t == 4 * ands_in(module) == 4 * 21


def test_both_arms_of_a_conditional_update_run_in_place():
    def euclid(a, b):
        for _ in range(3):
            a, b = (a, b - a) if a < b else (a - b, b)
        return a | b << 6

    module = kept("euclid{6, 3}", "Num{6} * Num{6}", "Num{6} * Num{6}")
    free, narrow = (checked(module, 6, euclid, gate_set="cx", max_qubits=n) for n in (None, 35))
    assert narrow.qubits <= 35 < 55 < free.qubits
    assert narrow.cx < 1.5 * free.cx


def test_more_room_never_costs_more_gates_and_the_error_names_a_width_that_fits():
    module = kept("all_differ{12}", "Array{12, Order}", "Bit")
    with pytest.raises(CompileError, match="but --max-qubits allows 25") as refusal:
        circuit_of(module, gate_set="cx", max_qubits=25)
    least = int(re.findall(r"needs (\d+) qubits", refusal.value.message)[0])
    caps = [least, 31, 32, 35, None]
    found = [statistics(circuit_of(module, gate_set="cx", max_qubits=cap)) for cap in caps]
    assert all(each.qubits <= cap for each, cap in zip(found[:-1], caps, strict=False))
    costs = [each.cx for each in found]
    assert costs == sorted(costs, reverse=True)
    assert costs[caps.index(31)] < 2 * costs[-1]


def test_measurements_never_cost_more_t_gates_than_leaving_them_out():
    """Measuring each AND of this sum of products would hide it from `reduce-t-count`."""
    pairs = [(a, b) for a in range(3) for b in range(3)]
    gates = "".join(f"ccx q[{a}], q[{3 + b}], q[{6 + (a + b) % 3}];" for a, b in pairs)
    module = load(f'OPENQASM 3; include "stdgates.inc"; qubit[9] q; {gates}', "qasm").module
    static, dynamic = (
        statistics(circuit_of(module, gate_set="clifford+t", dynamic=each)).t
        for each in (False, True)
    )
    assert dynamic <= static < 4 * len(pairs)
