"""The common form of every dialect's meaning."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..support.shapes import Shape

State = dict[int, complex]
"""Amplitudes by encoded value. Missing ones are zero."""

Mixture = list[State]
"""The density matrix that is the sum of |s><s|. What its trace lacks is the chance of an error."""


@dataclass(frozen=True)
class Meaning:
    """What a function does to states."""

    input_shape: Shape
    output_shape: Shape
    run: Callable[[State], Mixture]
    is_pure: bool
    """If so, `run` gives at most one state, is linear, and has the exact global phase."""
