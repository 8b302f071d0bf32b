"""Meanings made from other meanings."""

from __future__ import annotations

from dataclasses import replace

from ..support.shapes import UNIT
from .base import Meaning, Mixture, State
from .mixtures import merged


def on_input(meaning: Meaning, bits: int) -> Meaning:
    """The closed program that supplies this input."""

    def run(state: State) -> Mixture:
        return meaning.run({bits: state.get(0, 0)})

    return replace(meaning, input_shape=UNIT, run=run)


def remembered(meaning: Meaning) -> Meaning:
    """The same, but each input is run only once."""
    results: dict[tuple[tuple[int, complex], ...], Mixture] = {}

    def run(state: State) -> Mixture:
        key = tuple(state.items())
        if key not in results:
            results[key] = meaning.run(state)
        return results[key]

    return replace(meaning, run=run)


def with_ancillas(wider: Meaning, like: Meaning, *, must_be_clean: bool) -> Meaning:
    """
    A circuit as an implementation of `like`: its further inputs are zero.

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

    return Meaning(like.input_shape, like.output_shape, run, wider.is_pure and must_be_clean)
