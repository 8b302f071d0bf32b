"""Running a loaded program with the evaluator of its own dialect."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from xdsl.dialects.func import FuncOp

from ..backends.placement import ERR
from ..dialects.gate.entry import find_entry
from ..frontends.base import Program
from ..semantics.base import Meaning, Mixture
from ..semantics.dispatch import is_measured, meaning_of
from ..semantics.gate import circuit_meaning, circuit_of
from ..semantics.meter import metered
from ..semantics.mixtures import distribution, merged
from ..semantics.placed import failing_on
from ..semantics.registers import View, all_bits, in_views, spell_result, values_in, without
from ..support import progress
from ..support.errors import CompileError, blaming
from ..support.shapes import encodings, format_bits, is_encoding
from .programs import place_of

ERROR = "error"
"""The outcome of a run that fails."""

_NEVER = 1e-12
"""A chance below this is rounding noise."""


class Record(NamedTuple):
    """How a run ends: its result, and the bits of its registers by name."""

    result: int
    registers: tuple[tuple[str, str], ...]

    @property
    def has_failed(self) -> bool:
        return "1" in dict(self.registers).get(ERR, "")


@dataclass(frozen=True)
class Runnable:
    """A program's meaning, and how its language writes values."""

    program: Program
    meaning: Meaning
    """A run that leaves a 1 in the register `err` fails."""
    exact: Meaning
    """`err` is a register like any other."""
    is_measured: bool

    @staticmethod
    def of(program: Program, error: float = 0.0) -> Runnable:
        """`error` is how far approximated rotations may be off."""
        with blaming(place_of(program)):
            entry = find_entry(program.module)
            if not isinstance(entry, FuncOp):
                meaning = meaning_of(entry)
                return Runnable(program, meaning, meaning, is_measured(entry))
            progress.stage("preparing the simulation")
            circuit = circuit_of(entry)
            meaning = exact = circuit_meaning(circuit, error=error)
            if flags := circuit.registers.get(ERR):
                meaning = circuit_meaning(failing_on(circuit, set(flags)), error=error)
            return Runnable(program, without(meaning, [ERR]), exact, circuit.measured)

    @staticmethod
    def load(read: Callable[..., Program], is_qasm: bool, error: float = 0.0) -> Runnable:
        """`read` is `load_program` with its arguments."""
        runnable = Runnable.of(read(), error)
        if is_qasm and ERR in runnable.exact.registers:
            # Without its failing runs, an operator's ancillas end as zero, and it has a phase.
            with suppress(CompileError):
                meaning = Runnable.of(read(err_as_flags=True), error).meaning
                if meaning.output_shape is runnable.meaning.output_shape:
                    return replace(runnable, meaning=meaning)
        return runnable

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
        return self._run(self.meaning, bits)

    def records(self, bits: int) -> list[dict[Record, float]]:
        """The chances of the result and all registers, or else a table for each of their bits."""
        registers, width = self.exact.registers, self.exact.output_shape.width

        def look(view: View) -> dict[Record, float]:
            chances, _ = chances_of(self._run(self.exact.showing(view), bits))
            return {
                Record(key % (1 << width), (*values_in(view, key >> width, registers).items(),)): p
                for key, p in chances.items()
            }

        return in_views(registers, look) if registers else []

    def _run(self, meaning: Meaning, bits: int) -> Mixture:
        progress.stage("simulating")
        with blaming(place_of(self.program)):
            return merged(meaning.run({bits: 1}))


def chances_of(mixture: Mixture) -> tuple[dict[int, float], float]:
    """The chance of each outcome, likeliest first, and that of an error."""
    chances = {key: chance for key, chance in distribution(mixture).items() if chance > _NEVER}
    order = sorted(chances, key=lambda key: (-round(chances[key], 10), key))
    error = 1 - sum(chances.values())
    return {key: chances[key] for key in order}, error if error > 1e3 * _NEVER else 0.0


@metered()
def outcomes(program: Program, bits: int = 0, *, registers: bool = False) -> dict[str, float]:
    """Chances by bit string, bit 0 first. Runs that fail, if there are any, count as `ERROR`."""
    runnable = Runnable.of(program)
    is_shown = registers and runnable.exact.registers
    meaning = runnable.exact if is_shown else runnable.meaning
    view = all_bits(meaning.registers if is_shown else {})
    width = meaning.output_shape.width

    def spell(key: int) -> str:
        values = values_in(view, key >> width, meaning.registers)
        return spell_result(runnable.output_bits(key % (1 << width)), values)

    chances, error = chances_of(meaning.showing(view).run({bits: 1}))
    return {spell(key): chance for key, chance in chances.items()} | (
        {ERROR: error} if error else {}
    )
