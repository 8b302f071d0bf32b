import random

import pytest
from fuzz.generators.pqk import generate
from helpers import EXAMPLES, after, circuit_of, load, register_distribution

from xdsl_qopt.backends.placement import width
from xdsl_qopt.dialects.gate.circuit import Gate, If, Kind, walk
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.gate import circuit_meaning

COIN = "def zero = apply(Init0, *) def plus = apply(H, zero)\n"


def lowered(source):
    return circuit_of(load(COIN + source, "pqk").module, "pqk-to-gate")


def count(circuit, kind):
    return sum(type(step) is kind for step in walk(circuit.steps))


@pytest.mark.parametrize("seed", range(100, 120))
def test_random_programs_keep_their_meaning(seed):
    module = load(generate(random.Random(seed)).source, "pqk").module
    meaning = meaning_of(find_entry(module))
    verdict = compare(meaning, meaning_of(find_entry(after(module, "pqk-to-gate"))))
    assert verdict, verdict
    optimised = circuit_of(module, gate_set="cx" if seed % 2 else "native")
    verdict = compare(meaning, circuit_meaning(optimised), measured=optimised.measured)
    assert verdict, verdict


def test_teleportations_in_a_row_make_a_linear_circuit():
    circuit = circuit_of(load(EXAMPLES / "pqk" / "teleport64.pqk").module, "pqk-to-gate")
    assert (width(circuit), count(circuit, If), count(circuit, Gate)) == (3, 128, 64 * 6 + 2)


def test_qubits_are_reused_inside_a_branch():
    hops = (EXAMPLES / "pqk" / "teleport64.pqk").read_text().split("def main")[0]
    circuit = lowered(
        hops
        + """def main = let _ = apply[v](MeasLift, plus) in
        v { zero } { let q = zero in for k in 0..16 { let q = hop q } q }"""
    )
    assert width(circuit) <= 4


def test_what_both_branches_do_is_done_once():
    circuit = lowered("""def main = let _ = apply[u](MeasLift, plus) in
        u { apply(T, apply(X, plus)) } { apply(T, plus) }""")
    (branch,) = (step for step in circuit.steps if type(step) is If)
    assert (branch.then, [gate.kind for gate in branch.otherwise]) == ((), [Kind.X])


def test_conditional_swaps_do_not_multiply():
    circuit = lowered(
        r"""def shuffle = \(a, b, c) : Qubit * Qubit * Qubit.
              let _ = apply[u](MeasLift, plus) in u { (b, a, apply(H, c)) } { (a, c, b) }
            def main = """ + "shuffle (" * 30 + "zero, zero, zero" + ")" * 30
    )  # fmt: skip
    assert count(circuit, If) == 30


def test_lifted_has_one_bit_for_a_name_that_both_branches_lift():
    circuit = lowered("""def main = let _ = apply[u](MeasLift, plus) in
        let _ = u { apply[s](MeasLift, apply(X, zero)) } { apply[s](MeasLift, zero) } in
        u { apply[t](MeasLift, apply(X, zero)) } { * }""")
    assert register_distribution(circuit, "lifted") == pytest.approx({0b110: 0.5, 0b001: 0.5})


@pytest.mark.parametrize("seed", range(200, 206))
def test_stock_passes_keep_the_meaning(seed):
    module = load(generate(random.Random(seed)).source, "pqk").module
    simpler = after(module, "canonicalize,cse,dce")
    assert len(list(simpler.walk())) < len(list(module.walk()))
    assert compare(meaning_of(find_entry(module)), meaning_of(find_entry(simpler)))
