"""The laws of QuantumΠ, in the evaluator and in the compiled circuit."""

import numpy as np
import pytest
from helpers import after, circuit_of, load
from operators import matrix

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.gate import circuit_meaning

CLASSICAL_STRUCTURE = [
    ("copy >>> second copy", "copy >>> first copy >>> assocr*"),
    ("copy >>> swap*", "copy"),
    ("copy >>> inv copy", "H >>> H"),
    (
        "first copy >>> assocr* >>> second (inv copy)",
        "second copy >>> assocl* >>> first (inv copy)",
    ),
]
EXECUTION = [
    ("zero >>> assertZero", "id"),
    ("first zero >>> ctrlZ x", "zero *** (X >>> X)"),
    ("first one >>> ctrlZ x", "one *** X"),
    ("zero >>> H >>> assertOne", "one >>> H >>> assertZero"),
]
COMPLEMENTARITY = """first copyZ >>> assocr* >>> second (inv copyPhi)
  >>> second copyPhi >>> assocl* >>> first (inv copyZ)"""


def operator(term, phi):
    program = load(f"def main = {term}", "qpi")
    module = after(program.module, f'amalgamate{{phi="{phi}"}}')
    shapes = program.input_shape, program.output_shape
    evaluated = matrix(meaning_of(find_entry(module)), *shapes)
    compiled = matrix(circuit_meaning(circuit_of(module, level=0)), *shapes)
    np.testing.assert_allclose(compiled, evaluated, atol=1e-9)
    return evaluated


@pytest.mark.parametrize("phi", ["pi/8", "pi/6"])
@pytest.mark.parametrize("copy", ["copyZ", "copyPhi"])
@pytest.mark.parametrize("law", CLASSICAL_STRUCTURE)
def test_classical_structures(law, copy, phi):
    sides = (operator(side.replace("copy", copy), phi) for side in law)
    np.testing.assert_allclose(*sides, atol=1e-9)


@pytest.mark.parametrize("phi", ["pi/8", "pi/6"])
@pytest.mark.parametrize("law", EXECUTION)
def test_execution_equations(law, phi):
    np.testing.assert_allclose(*(operator(side, phi) for side in law), atol=1e-9)


def test_the_bases_are_complementary_at_an_eighth_of_pi():
    np.testing.assert_allclose(operator(COMPLEMENTARITY, "pi/8"), np.eye(4) / 2, atol=1e-9)


@pytest.mark.parametrize("phi", ["pi/6", "pi/5", "0"])
def test_they_are_not_at_other_angles(phi):
    found = operator(COMPLEMENTARITY, phi)
    assert abs(found - np.eye(4) * np.trace(found) / 4).max() > 0.05
