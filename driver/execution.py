"""Running a loaded program with the evaluator of its own dialect."""

from __future__ import annotations

from dataclasses import dataclass

from ..dialects.gate.entry import find_entry
from ..frontends.base import Program
from ..semantics.base import Meaning, Mixture
from ..semantics.dispatch import is_measured, meaning_of
from ..semantics.mixtures import distribution, merged
from ..support import progress
from ..support.errors import CompileError, blaming
from ..support.shapes import encodings, format_bits, is_encoding
from .programs import place_of

ERROR = "error"
"""The outcome of a run that fails."""

_NEVER = 1e-12
"""A chance below this is rounding noise."""


@dataclass(frozen=True)
class Runnable:
    """A program's meaning, and how its language writes values."""

    program: Program
    meaning: Meaning
    is_measured: bool

    @staticmethod
    def of(program: Program) -> Runnable:
        with blaming(place_of(program)):
            entry = find_entry(program.module)
            return Runnable(program, meaning_of(entry), is_measured(entry))

    def input_text(self, bits: int) -> str:
        notation = self.program.input_notation
        return notation.format(bits) if notation else self.input_bits(bits) or "()"

    def output_text(self, bits: int) -> str:
        notation = self.program.output_notation
        return notation.format(bits) if notation else self.output_bits(bits) or "()"

    def input_bits(self, bits: int) -> str:
        return format_bits(bits, self.meaning.input_shape.width)

    def output_bits(self, bits: int) -> str:
        return format_bits(bits, self.meaning.output_shape.width)

    def first_input(self) -> int:
        """All zeros, unless an empty type stands in the way."""
        shape = self.meaning.input_shape
        if not shape.count:
            raise CompileError(place_of(self.program), f"there is no input of type {shape.text}")
        return 0 if is_encoding(shape, 0) else next(encodings(shape))

    def run(self, bits: int) -> Mixture:
        progress.stage("simulating")
        with blaming(place_of(self.program)):
            return merged(self.meaning.run({bits: 1}))


def chances_of(mixture: Mixture) -> tuple[dict[int, float], float]:
    """The chance of each outcome, likeliest first, and that of an error."""
    chances = {key: chance for key, chance in distribution(mixture).items() if chance > _NEVER}
    order = sorted(chances, key=lambda key: (-round(chances[key], 10), key))
    error = 1 - sum(chances.values())
    return {key: chances[key] for key in order}, error if error > 1e3 * _NEVER else 0.0


def outcomes(program: Program, bits: int = 0) -> dict[str, float]:
    """Chances by bit string, bit 0 first. Runs that fail, if there are any, count as `ERROR`."""
    runnable = Runnable.of(program)
    chances, error = chances_of(runnable.run(bits))
    named = {runnable.output_bits(key): chance for key, chance in chances.items()}
    return named | ({ERROR: error} if error else {})
