import random

import pytest
from fuzz.generators.pi import generate
from helpers import EXAMPLES, after, circuit_of, load
from operators import assert_preserved

from xdsl_qopt.dialects.gate.circuit import flip


@pytest.mark.parametrize("seed", range(50))
def test_meaning_is_preserved(seed):
    assert_preserved(load(generate(random.Random(seed)).source, "pi").module, "pi-to-rig")


def test_nested_controls_are_one_gate():
    (gate,) = circuit_of(load("def main = ctrl (ctrl ccx)", "pi").module, level=0).steps
    assert gate._replace(origin="", controls=tuple(sorted(gate.controls))) == flip(4, 0, 1, 2, 3)


def test_an_uneven_sum_moves_once():
    module = after(load(EXAMPLES / "pi" / "weekday.pi").module, "pi-to-rig")
    assert str(module).count("rig.direct_sum") == 1


def test_rearrangements_that_come_to_nothing_vanish():
    source = "def main : 1 + 2 <-> 1 + 2 = repeat 3 (swap+ ; assocr+)"
    assert "direct_sum" not in str(after(load(source, "pi").module, "pi-to-rig"))


def test_a_sum_with_more_arms_than_one_table_holds():
    source = f"""type T = {" + ".join("1" * 80)}
        def deeper c = (id + c) ; assocl+ ; (swap+ + id) ; assocr+
        def main : T <-> T = {"deeper (" * 78}swap+{")" * 78}"""
    assert_preserved(load(source, "pi").module, "pi-to-rig")
