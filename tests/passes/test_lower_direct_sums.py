import pytest
from fuzz.generators.rig import random_module
from helpers import after

from xdsl_qopt.semantics.dispatch import entry_of, meaning_of
from xdsl_qopt.semantics.equivalence import compare


@pytest.mark.parametrize("seed", range(250))
def test_random_rig_keeps_its_meaning(seed):
    module = random_module(seed)
    lowered = after(module, "lower-direct-sums")
    verdict = compare(meaning_of(entry_of(module)), meaning_of(entry_of(lowered)))
    assert verdict, verdict
