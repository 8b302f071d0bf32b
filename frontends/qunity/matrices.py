"""
The compile-time functions of matrices, whose entries are numbers or pairs (re, im).

`shannon` is one step of the quantum Shannon decomposition: Shende, Bullock and Markov, "Synthesis
of quantum logic circuits", arXiv:quant-ph/0406176.
"""

# SciPy has no type annotations to speak of.
# pyright: reportMissingTypeStubs=false, reportUnknownMemberType=false
# pyright: reportUnknownVariableType=false, reportUnknownArgumentType=false

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import cast

import numpy as np
from scipy import linalg

from ...support import reals
from ...support.errors import CompileError
from ...support.source import Span
from .values import Family, NumberList, Numeric, length_of

_NOT_SQUARE = "a matrix is a list of rows, each as long as that list"
_NOT_UNITARY = "this matrix is not unitary"
_MOST_ERROR = 2e-3
"""Entries that are rounded to three digits pass."""


def call_function(
    name: str, rows: Sequence[Numeric], span: Span, listed: Callable[[list[Numeric]], NumberList]
) -> NumberList:
    """`listed` gives the one list that has these items."""

    def written(array: np.ndarray) -> NumberList:
        if array.ndim > 1:
            return listed([written(row) for row in array])
        numbers = array.tolist()
        return listed([listed([x.real, x.imag]) if type(x) is complex else x for x in numbers])

    unitary = _nearest_unitary(_matrix(rows, span), span)
    if name == "nearest_unitary":
        return written(unitary)
    if len(unitary) % 2:
        raise CompileError(span, "this matrix has no halves, since its size is odd")
    return listed([written(factor) for factor in _shannon(unitary)])


def _matrix(rows: Sequence[Numeric], span: Span) -> np.ndarray:
    def entry(value: Numeric) -> complex:
        parts = value.items if isinstance(value, NumberList) else (value, 0)
        numbers = [part for part in parts[:3] if not isinstance(part, NumberList | Family)]
        if not len(numbers) == length_of(parts) == 2:
            raise CompileError(span, "a complex number is a pair (re, im)")
        if any(reals.compare(x, 2, span) > 0 or reals.compare(x, -2, span) < 0 for x in numbers):
            raise CompileError(span, _NOT_UNITARY)
        return complex(*(reals.to_float(number) for number in numbers))

    def entries(row: Numeric) -> list[complex]:
        if not isinstance(row, NumberList) or length_of(row.items) != length_of(rows):
            raise CompileError(span, _NOT_SQUARE)
        return list(map(entry, row.items))

    if not rows:
        raise CompileError(span, _NOT_SQUARE)
    return np.array([entries(row) for row in rows])


def _nearest_unitary(matrix: np.ndarray, span: Span) -> np.ndarray:
    left, lengths, right = np.linalg.svd(matrix)
    if np.linalg.norm(lengths - 1, np.inf) > _MOST_ERROR:
        raise CompileError(span, _NOT_UNITARY)
    return left @ right


def _shannon(unitary: np.ndarray) -> list[np.ndarray]:
    """In the order of time: four matrices of half the size, between angles about Z, Y and Z."""
    half = len(unitary) // 2
    last, angles, first = cast(
        tuple[Sequence[np.ndarray], np.ndarray, Sequence[np.ndarray]],
        linalg.cossin(unitary, p=half, q=half, separate=True),
    )
    return [*_demultiplexed(*first), 2 * angles, *_demultiplexed(*last)]


def _demultiplexed(zero: np.ndarray, one: np.ndarray) -> list[np.ndarray]:
    """W, angles and V, where `zero` is V D* W, `one` is V D W, and D is exp(i angles / 2)."""
    diagonal, vectors = cast(
        tuple[np.ndarray, np.ndarray], linalg.schur(one @ zero.conj().T, output="complex")
    )
    angles = np.angle(np.diagonal(diagonal))
    return [np.diag(np.exp(0.5j * angles)) @ vectors.conj().T @ zero, angles, vectors]
