import random

import pytest
from fuzz.generators.iflet import generate
from helpers import load
from operators import assert_preserved


@pytest.mark.parametrize("seed", range(100, 125))
def test_meaning_is_preserved_in_normal_form(seed):
    module = load(generate(random.Random(seed)).source, "iflet").module
    normal = assert_preserved(module, "normalize-clauses")
    (function,) = normal.ops
    for op in function.walk():
        if op.name == "iflet.if_let":
            assert [inner.name for inner in op.body.ops] == ["iflet.scratch"]
        else:
            assert op is function or op.name in ("iflet.clause", "iflet.scratch", "iflet.ket")
    assert_preserved(normal, "iflet-to-gate")
