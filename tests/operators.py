"""Pure programs as matrices, by their evaluator and through their compiled circuit."""

import numpy as np
from helpers import after, circuit_of, load
from xdsl.dialects.builtin import ModuleOp

from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.base import Meaning
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.equivalence import compare
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.support.deep import run_deep
from xdsl_qopt.support.shapes import Shape, encodings


def matrix(meaning: Meaning, source: Shape, target: Shape) -> np.ndarray:
    """Rows and columns are in the order of the values, so the first qubit is the highest bit."""
    columns = [next(iter(meaning.run({bits: 1})), {}) for bits in encodings(source)]
    return np.array([[column.get(bits, 0) for column in columns] for bits in encodings(target)])


def matrix_of(source, language: str | None = None, **options) -> np.ndarray:
    """By the evaluator of the source dialect."""
    meaning = meaning_of(find_entry(load(source, language, **options).module))
    return matrix(meaning, meaning.input_shape, meaning.output_shape)


def assert_means(expected, source, language: str | None = None, **options) -> None:
    """Both the evaluator and the optimised circuit give exactly this matrix."""
    program = load(source, language, **options)
    shapes = program.input_shape, program.output_shape
    for meaning in (
        meaning_of(find_entry(program.module)),
        circuit_meaning(circuit_of(program.module)),
    ):
        np.testing.assert_allclose(matrix(meaning, *shapes), expected, atol=1e-9)


def assert_preserved(module: ModuleOp, pipeline: str) -> ModuleOp:
    changed = after(module, pipeline)
    verdict = run_deep(
        lambda: compare(*(meaning_of(find_entry(each)) for each in (module, changed)))
    )
    assert verdict, verdict
    return changed
