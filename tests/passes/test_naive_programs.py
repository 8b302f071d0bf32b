"""Naively written Qunity, with a naive library, gives circuits that are right and small."""

import random

import pytest
from helpers import ROOT, circuit_of, load

from xdsl_qopt.backends.stats import statistics
from xdsl_qopt.dialects.common import MEASURE
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.support.deep import run_deep
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.limits import Limit, limits

NAIVE = ROOT / "benchmarks" / "naive"
LIBRARY = (NAIVE / "library.qunity").read_text()


def check(source, entry=None):
    """The program's circuit, whose state or operator has been compared with the source's."""
    module = load(source, "qunity", entry=entry).module
    find_entry(module).attributes.pop(MEASURE, None)
    circuit = circuit_of(module, gate_set="cx")
    verdict = run_deep(lambda: compare(meaning_of(find_entry(module)), circuit_meaning(circuit)))
    assert verdict, verdict
    return circuit


@pytest.mark.parametrize(
    ("name", "most_cx"),
    [
        ("add_const", 45),
        ("compare", 35),
        ("controlled_adder", 70),
        ("list_append", 40),
        ("list_length", 20),
        ("list_search", 30),
        ("multiply", 60),
        ("popcount", 50),
        ("retry", 100),
    ],
)
def test_program_is_right_and_small(name, most_cx):
    circuit = check(LIBRARY + (NAIVE / f"{name}.qunity").read_text())
    assert statistics(circuit).cx <= most_cx


@pytest.mark.parametrize(
    ("library", "entry", "width", "function"),
    [
        (LIBRARY, f"@add_const{{48, {3**30}}}", 48, lambda x: (x + 3**30) % 2**48),
        ("", f"@add_const{{200, {3**120}}}", 200, lambda x: (x + 3**120) % 2**200),
        ("", "@increment{200}", 200, lambda x: (x + 1) % 2**200),
        ("", "@rev_adder{128}", 256, lambda x: (x + (x << 128)) % 2**256),
        (LIBRARY, "@rev_adder{64}", 128, lambda x: (x + (x << 64)) % 2**128),
    ],
    ids=["naive add_const", "add_const", "increment", "adder", "naive adder"],
)
def test_wide_arithmetic_on_basis_states(library, entry, width, function):
    circuit = circuit_of(load(library + "()", "qunity", entry=entry).module, gate_set="cx")
    assert statistics(circuit).cx <= 8 * width
    rng, run = random.Random(0), circuit_meaning(circuit).run
    for value in (2**width - 1, *(rng.getrandbits(width) for _ in range(3))):
        assert run({value: 1}) == [pytest.approx({function(value): 1})]


STEERED = """
def @step : Bit * Bit -> Bit * Bit :=
    lambda (a, b) -> (match (a, b) [($1, $1) -> $0; else -> $1],
                      match (a, b) [($0, $1) -> $plus; else -> u3{1, 0, 0}($0)])
end
def @steps{#n} : Bit * Bit -> Bit * Bit :=
    if #n = 0 then @step else lambda x -> x |> @steps{#n - 1} |> @steps{#n - 1} endif
end
"""


def test_a_long_measured_computation_is_not_redone_for_each_gate(monkeypatch):
    def gates(rounds):
        module = load(f"{STEERED} @steps{{{rounds}}}($plus, $plus)", "qunity").module
        return statistics(circuit_of(module, level=0)).gates

    assert gates(7) < 2.5 * gates(6)
    monkeypatch.setattr("xdsl_qopt.passes.convert.rig_to_gate.machine._DEEPEST_REDONE", 2)
    check(STEERED + "@steps{2}($plus, $plus)")


def test_code_that_unfolds_without_end_is_refused():
    module = load(STEERED + "@steps{60}($plus, $plus)", "qunity").module
    with limits({Limit.GATES: 1000}), pytest.raises(CompileError, match="--limit-gates"):
        circuit_of(module)


def test_a_controlled_swap_is_not_left_permuted():
    fredkin = "def @f : Bit * (Bit * Bit) -> Bit * (Bit * Bit) := pmatch [($0, p) -> ($0, p); "
    circuit = check(fredkin + "($1, (a, b)) -> ($1, (b, a))] end ()", "@f")
    assert statistics(circuit).cx == 7
