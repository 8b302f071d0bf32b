import random

import pytest
from fuzz.generators.qpi import generate
from helpers import after, circuit_of, load
from operators import assert_preserved

from xdsl_qopt.dialects.gate.circuit import Kind
from xdsl_qopt.support.errors import CompileError


@pytest.mark.parametrize("seed", range(100, 130))
def test_meaning_is_preserved(seed):
    module = load(generate(random.Random(seed)).source, "qpi").module
    lowered = assert_preserved(module, "amalgamate,qpi-to-rig")
    assert {op.name for op in lowered.ops} == {"rig.func"}


def test_the_rotated_flip_is_one_hadamard():
    circuit = circuit_of(load("def main = H *** X *** H", "qpi").module, level=0)
    assert sorted(gate.kind for gate in circuit.steps) == [Kind.H, Kind.H, Kind.X]


def test_it_names_the_pass_that_must_come_first():
    with pytest.raises(CompileError, match="run amalgamate"):
        after(load("def main = H", "qpi").module, "qpi-to-rig")
