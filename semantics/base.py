"""The common form of every dialect's meaning."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..support.shapes import BIT, Product, Shape, array_of

State = dict[int, complex]
"""Amplitudes by encoded value. Missing ones are zero."""

Mixture = list[State]
"""The density matrix that is the sum of |s><s|. What its trace lacks is the chance of an error."""

Run = Callable[[State], Mixture]

RegisterBit = tuple[str, int]
"""A classical register's name, and an index into it."""


@dataclass(frozen=True)
class Meaning:
    """What a function does to states."""

    input_shape: Shape
    output_shape: Shape
    run: Run
    is_pure: bool
    """If so, `run` gives at most one state, is linear, and has the exact global phase."""
    registers: Mapping[str, int] = field(default_factory=dict[str, int])
    """The width of each classical register, such as `lifted`. `run` leaves them out."""
    run_showing: Callable[[Sequence[RegisterBit]], Run] | None = None
    """The `run` in which these bits follow the outputs, as if they were measured qubits."""
    gates: int = 0
    """How many a run passes through, where that is known."""

    def showing(self, bits: Sequence[RegisterBit]) -> Meaning:
        """With these bits as further outputs, and no registers."""
        if not bits or self.run_showing is None:
            return replace(self, registers={})
        shape = Product(self.output_shape, array_of(len(bits), BIT))
        return replace(self, output_shape=shape, run=self.run_showing(bits), registers={})

    def wrapped(self, wrap: Callable[[Run], Run]) -> Meaning:
        """With `wrap` around each way to run it."""
        inner = self.run_showing
        if inner is None:
            return replace(self, run=wrap(self.run))

        def run_showing(bits: Sequence[RegisterBit]) -> Run:
            return wrap(inner(bits))

        return replace(self, run=wrap(self.run), run_showing=run_showing)
