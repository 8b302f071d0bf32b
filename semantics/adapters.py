"""Meanings made from other meanings."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cache

from ..support.shapes import UNIT
from .base import Meaning, Mixture, RegisterBit, Run, State
from .mixtures import merged


def on_input(meaning: Meaning, bits: int) -> Meaning:
    """The closed program that supplies this input."""
    closed = meaning.wrapped(lambda run: lambda state: run({bits: state.get(0, 0)}))
    return replace(closed, input_shape=UNIT)


def remembered(meaning: Meaning) -> Meaning:
    """The same, but each input is run only once."""

    def remembering(run: Run) -> Run:
        @cache
        def on_items(items: tuple[tuple[int, complex], ...]) -> Mixture:
            return run(dict(items))

        return lambda state: on_items(tuple(state.items()))

    meaning = meaning.wrapped(remembering)
    if (showing := meaning.run_showing) is None:
        return meaning
    by_view = cache(showing)

    def run_showing(bits: Sequence[RegisterBit]) -> Run:
        return by_view(tuple(bits))

    return replace(meaning, run_showing=run_showing)


def with_ancillas(wider: Meaning, like: Meaning, *, must_be_clean: bool) -> Meaning:
    """
    A circuit without registers as an implementation of `like`: its further inputs are zero.

    Its further outputs are traced out. If they `must_be_clean`, they are tested for zero instead,
    so that whatever is left on them shows as an error.
    """
    width = like.output_shape.width

    def run(state: State) -> Mixture:
        parts: dict[tuple[int, int], State] = {}
        for index, result in enumerate(wider.run(state)):
            for key, amplitude in result.items():
                rest, value = divmod(key, 1 << width)
                if not (rest and must_be_clean):
                    parts.setdefault((index, rest), {})[value] = amplitude
        return merged(parts.values())

    return Meaning(
        like.input_shape, like.output_shape, run, wider.is_pure and must_be_clean, gates=wider.gates
    )
