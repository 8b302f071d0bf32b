import random

import numpy as np
import pytest
from fuzz.generators.qpi import generate
from helpers import after, circuit_of, load
from operators import assert_preserved, matrix

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.dialects.pi.reader import Reader
from xdsl_qopt.passes.pi.amalgamate import Normalizer
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.shapes import BIT


@pytest.mark.parametrize("seed", range(30))
def test_meaning_is_preserved(seed):
    normal = assert_preserved(
        load(generate(random.Random(seed)).source, "qpi").module, "amalgamate"
    )
    assert "arr_phi" not in str(normal)


@pytest.mark.parametrize(
    ("term", "bases"),
    [
        ("Z", "PHI Z PHI"),
        ("Z >>> Z", ""),
        ("cz >>> cz", ""),
        ("ccx >>> inv ccx", ""),
        ("first H >>> swap* >>> first H", "PHI"),
        ("first X >>> first H >>> first H >>> cx", "Z"),
        ("Z *** (H >>> X)", "PHI Z PHI"),
        ("first H >>> arrZ swap* >>> second H", "PHI"),
        ("repeat 100000 H", ""),
        ("zero >>> H >>> X", "NEITHER PHI Z"),
    ],
)
def test_layers(term, bases):
    body = Reader().function(find_entry(load(f"def main = {term}", "qpi").module)).body
    assert [
        getattr(layer.basis, "name", "PHI") for layer in Normalizer(1 / 8).layers(body)
    ] == bases.split()


@pytest.mark.parametrize(
    "term", ["repeat 301 (H >>> X)", "repeat 601 H", "big >>> inv big >>> big"]
)
def test_what_is_too_large_to_unfold(term):
    module = load(f"def big = repeat 301 (H >>> X)\ndef main = {term}", "qpi").module
    assert_preserved(module, "amalgamate")
    assert_preserved(module, "lower-to-gate")


@pytest.mark.parametrize(("text", "phi"), [('"pi/6"', np.pi / 6), ("0.3", 0.3), ("-2", -2)])
def test_any_angle_survives_the_default_pipeline(text, phi):
    module = after(load("def main = H", "qpi").module, f"amalgamate{{phi={text}}}")
    assert str(after(module, "amalgamate")) == str(module)
    c, s = np.cos(2 * phi), np.sin(2 * phi)
    found = matrix(circuit_meaning(circuit_of(module)), BIT, BIT)
    np.testing.assert_allclose(found, [[s, c], [c, -s]], atol=1e-9)


def test_a_faulty_angle_is_refused():
    with pytest.raises(CompileError, match="phi is a number"):
        after(load("def main = H", "qpi").module, "amalgamate{phi=wide}")
