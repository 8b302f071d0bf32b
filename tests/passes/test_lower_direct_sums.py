import pytest
from fuzz.generators.rig import random_module
from helpers import after, load

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare


@pytest.mark.parametrize("seed", range(250))
def test_random_rig_keeps_its_meaning(seed):
    module = random_module(seed)
    lowered = after(module, "lower-direct-sums")
    verdict = compare(meaning_of(find_entry(module)), meaning_of(find_entry(lowered)))
    assert verdict, verdict


def test_a_partial_reflection_fails_rather_than_leave_a_non_value():
    """Undoing this test puts amplitude on the string 01, which encodes nothing."""
    module = load("""
        rig.func @main (%x: unit + bit) {
          %y = rig.reflect(1 pi) %x do (%v: unit + bit) {
            %b = rig.direct_sum %v : bit * bit
            case 0 -> (0, 0) do { rig.yield }
            case right _ -> (1, _) do (%p: bit) { rig.yield %p }
            %tag, %rest = rig.unpack %b
            %turned = rig.u3(0.5 pi, 0, 1 pi) %rest
            %unit = rig.project left %turned
            rig.yield %tag, %unit
          }
          rig.yield %y
        }
    """).module
    lowered = meaning_of(find_entry(after(module, "lower-direct-sums")))
    assert sum(abs(a) ** 2 for state in lowered.run({0: 1}) for a in state.values()) < 1e-12
    assert compare(meaning_of(find_entry(module)), lowered)
