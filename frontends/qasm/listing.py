"""A program as it is written, in which each qubit lives from the start to the end."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...dialects.common import location_at
from ...dialects.gate.circuit import (
    Alloc,
    Bit,
    Block,
    Fate,
    Gate,
    If,
    Loop,
    Measure,
    Release,
    Step,
    Wire,
    flip,
)
from ...dialects.gate.loops import While
from ...dialects.gate.origins import Origin
from ...support.errors import CompileError
from ...support.source import Span


class Test(NamedTuple):
    bit: Bit
    then: Lines
    otherwise: Lines = ()


class Rounds(NamedTuple):
    """Runs while the bit has the value."""

    bit: Bit
    value: bool
    body: Lines
    span: Span


class Store(NamedTuple):
    """
    Sets a bit to the parity of the `TOGGLE`s that are reached, if anything reads that bit.

    Circuits have no classical assignment, so it flips a spare qubit and measures that.
    """

    bit: Bit
    toggles: Lines
    span: Span


class Copy(NamedTuple):
    """Repeats a measurement into another bit, if anything reads that bit."""

    wire: Wire
    bit: Bit
    span: Span


Line = Step | Test | Rounds | Store | Copy
Lines = Sequence[Line]

TOGGLE: Lines = (flip(0),)


def origin_at(span: Span, name: str = "") -> str:
    return Origin.at(name, location_at(span))


def as_steps(lines: Lines, shown: Iterable[Bit], spare: Wire | None) -> Block:
    """Without the stores and copies that nothing reads. `spare` is the qubit that stores use."""
    live = _bits_read(lines, shown)

    def convert(lines: Lines, toggle: Gate | None = None) -> Block:
        steps: list[Step] = []
        for line in lines:
            if isinstance(line, Test):
                arms = convert(line.then, toggle), convert(line.otherwise, toggle)
                steps += [If(line.bit, *arms)] if any(arms) else []
            elif isinstance(line, Rounds):
                loop = Loop(line.bit, line.value, convert(line.body), origin=origin_at(line.span))
                steps.append(While.of(loop))
            elif not isinstance(line, Store | Copy):
                steps.append(toggle or line)
            elif line.bit in live:
                steps += store(line) if isinstance(line, Store) else [measure(line.wire, line)]
        return tuple(steps)

    def measure(wire: Wire, line: Store | Copy) -> Step:
        return Measure(wire, line.bit, origin=origin_at(line.span))

    def store(line: Store) -> Block:
        if spare is None:
            problem = "this classical computation needs a spare qubit, and --keep-layout adds none"
            raise CompileError(line.span, problem)
        toggles = convert(line.toggles, flip(spare, origin=origin_at(line.span)))
        return Alloc(spare), *toggles, measure(spare, line), Release(spare, Fate.DISCARD)

    return convert(lines)


def _bits_read(lines: Lines, shown: Iterable[Bit]) -> set[Bit]:
    wanted = list(shown)
    needed_for: dict[Bit, list[Bit]] = {}
    blocks = [(lines, wanted)]
    while blocks:
        block, reads = blocks.pop()
        for line in block:
            if type(line) is Test:
                reads.append(line.bit)
                blocks += (line.then, reads), (line.otherwise, reads)
            elif type(line) is Rounds:
                reads.append(line.bit)
                blocks.append((line.body, reads))
            elif type(line) is Store:
                blocks.append((line.toggles, needed_for.setdefault(line.bit, [])))
    live = set[Bit]()
    while wanted:
        live.add(bit := wanted.pop())
        wanted += needed_for.pop(bit, ())
    return live
