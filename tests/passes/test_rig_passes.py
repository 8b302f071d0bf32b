"""The passes from `rig` to `rig` keep the meaning, and make circuits smaller."""

import random
from importlib import import_module

import pytest
from fuzz.generators.rig import random_module
from helpers import ROOT, after, circuit_of, load

from xdsl_qopt.dialects.common import span_of
from xdsl_qopt.dialects.gate.circuit import Gate
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.dialects.rig import ops
from xdsl_qopt.passes.rig.rearrange_trees import STAGES
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.gate import circuit_meaning

PASSES = [name for name, dialects in STAGES if "rig" in dialects]
STOCK = "canonicalize,cse,dce"


def assert_same(before, changed):
    verdict = compare(meaning_of(find_entry(before)), meaning_of(find_entry(changed)))
    assert verdict, verdict


@pytest.mark.parametrize("name", [*PASSES, STOCK])
def test_random_programs_that_change_keep_their_meaning(name):
    changed = 0
    for seed in range(300):
        module = random_module(seed)
        if not (result := after(module, name)).is_structurally_equivalent(module):
            assert_same(module, result)
            if (changed := changed + 1) == 5:
                return
    pytest.fail(f"{name} has changed only {changed} programs")


@pytest.mark.parametrize("name", PASSES)
def test_the_filecheck_cases_keep_their_meaning(name):
    for case in (ROOT / f"tests/filecheck/passes/{name}.mlir").read_text().split("// -----"):
        module = load(case).module
        assert_same(module, after(module, name))


@pytest.mark.parametrize("seed", range(300, 330))
def test_the_passes_together_keep_the_meaning(seed):
    module = random_module(seed)
    assert_same(module, after(module, "rearrange-trees"))


@pytest.mark.parametrize("language", ["qunity", "spm", "pi", "qpi", "iflet", "pqk"])
@pytest.mark.parametrize("seed", range(3))
def test_stock_passes_keep_the_meaning_of_source_dialects(language, seed):
    sample = import_module(f"fuzz.generators.{language}").generate(random.Random(seed))
    options = {"entry": sample.entry, "list_bound": sample.list_bound}
    module = load(sample.source, sample.language, **options).module
    assert_same(module, after(module, STOCK))


def table(*images):
    rows = (f"$num_to_state{{3, {k}}} -> $num_to_state{{3, {v}}}" for k, v in enumerate(images))
    return f"pmatch [{'; '.join(rows)}]"


SAVINGS = [
    (
        "merge-arms",
        "Bit * (Bit * Num{3})",
        """lambda (a, (b, x)) -> ctrl a [
            $0 -> ctrl b [$0 -> (a, (b, x)); $1 -> (a, (b, @qft{3}(x)))];
            $1 -> ctrl b [$0 -> (a, (b, @qft{3}(x))); $1 -> (a, (b, x))]]""",
    ),
    (
        "hoist-from-arms",
        "Bit * (Num{3} * Num{3})",
        "lambda (c, (x, y)) -> ctrl c [$0 -> (c, (@qft{3}(x), y)); $1 -> (c, (@qft{3}(y), x))]",
    ),
    (
        "find-conjugations",
        "Bit * Num{4}",
        """lambda (c, x) -> ctrl c [$0 -> (c, x); $1 -> (c,
            x |> @add_const{4, 5} |> @gate_1q{4, 3, @had} |> lambda @add_const{4, 5}(y) -> y)]""",
    ),
    (
        "compose-direct-sums",
        "Num{3}",
        f"lambda x -> x |> {table(2, 7, 4, 0, 1, 6, 3, 5)} |> {table(1, 3, 7, 6, 5, 2, 0, 4)}",
    ),
]


@pytest.mark.parametrize(("name", "shape", "program"), SAVINGS, ids=[row[0] for row in SAVINGS])
def test_a_pass_saves_cx_gates(name, shape, program):
    module = load(f"def @f : {shape} -> {shape} := {program} end", "qunity", entry="@f").module

    def cx_count(passes):
        pipeline = ["qunity-to-rig", *passes, "lower-direct-sums,optimize,decompose{gate-set=cx}"]
        circuit = circuit_of(module, ",".join(pipeline))
        assert compare(meaning_of(find_entry(module)), circuit_meaning(circuit))
        return sum(isinstance(step, Gate) and len(step.controls) for step in circuit.steps)

    assert cx_count(PASSES) < cx_count([each for each in PASSES if each != name])


def test_conversion_gives_each_operation_a_location():
    source = "def @f : Bit -> Bit :=\n  lambda x -> u3{1, 2, 3}(x) end"
    module = after(load(source, "qunity", entry="@f").module, "rearrange-trees")
    (rotation,) = (op for op in module.walk() if isinstance(op, ops.U3Op))
    assert span_of(rotation.clone()).file.name == "test.qunity"


def test_of_spells_the_constructor():
    assert ops.PhaseOp.of(angle=0.5).is_structurally_equivalent(ops.PhaseOp(0.5))
