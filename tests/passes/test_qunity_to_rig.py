import random

import pytest
from fuzz.generators.qunity import generate
from helpers import after, load, output_of

from xdsl_qopt.dialects.common import MEASURE
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare


@pytest.mark.parametrize("seed", range(40))
def test_keeps_the_meaning(seed):
    sample = generate(random.Random(seed))
    module = load(sample.source, "qunity", entry=sample.entry).module
    # Unmeasured, so that the whole state has to survive, and not only the outcomes.
    find_entry(module).attributes.pop(MEASURE, None)
    meaning = meaning_of(find_entry(module))
    for pipeline in ("rearrange-trees", "lower-to-gate", "lower-to-gate,optimize"):
        verdict = compare(meaning, meaning_of(find_entry(after(module, pipeline))))
        assert verdict, f"{pipeline}: {verdict}"


@pytest.mark.parametrize("seed", range(40, 50))
def test_printed_ir_compiles_to_the_same(seed):
    sample = generate(random.Random(seed))
    flags = ["-f", "qunity", *(["--entry", sample.entry] if sample.entry else [])]
    printed = output_of(*flags, stdin=sample.source)
    direct = output_of(*flags, "-p", "rearrange-trees", stdin=sample.source)
    assert output_of("-f", "mlir", "-p", "rearrange-trees", stdin=printed) == direct


def test_only_a_declared_isometry_promises_not_to_fail():
    source = "@rev_adder{3}($repeated{3, Bit, $plus}, $num_to_state{3, 5})"
    lines = output_of("-f", "qunity", "-p", "rearrange-trees", stdin=source).splitlines()
    (promise,) = [line for line in lines if "rig.func private total" in line]
    assert "_add{3}" in promise
