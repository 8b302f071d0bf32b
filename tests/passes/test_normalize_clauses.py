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
    assert {op.name for op in function.body.ops} <= {"iflet.clause"}
    assert_preserved(normal, "iflet-to-gate")
