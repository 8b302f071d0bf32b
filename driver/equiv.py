"""The `qopt-equiv` command."""

from __future__ import annotations

import argparse
import os
import re
import sys
from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple, NoReturn

from ..backends.placement import ERR
from ..dialects.common import symbol_name
from ..dialects.gate.entry import functions_in
from ..frontends.base import Notation
from ..frontends.defines import Defines
from ..semantics.adapters import on_input, with_ancillas
from ..semantics.base import Meaning
from ..semantics.equivalence import TOLERANCE, TypeMismatch, Verdict
from ..semantics.meter import metered
from ..semantics.registers import compare_with_registers, without
from ..support import progress
from ..support.errors import blaming
from ..support.shapes import Shape, format_bits, is_encoding
from ..support.source import SourceFile
from . import command
from .execution import Runnable
from .loading import language_of, load_program
from .pipeline import UsageError
from .process import own_process
from .programs import input_bits, place_of

_DESCRIPTION = """\
Tells whether two programs mean the same. They may be in different languages, or IR at any stage.

The exit status is 0 if they do, 1 if they do not, and 2 if an input is faulty or too large."""

_SAME, _DIFFERENT, _UNKNOWN = range(3)

_Spell = Callable[[int], str]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="qopt-equiv",
        usage="qopt-equiv A B [--up-to-phase] [options]",
        description=_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("a", metavar="A", help="a program, or - for standard input")
    add("b", metavar="B", help="the other program")
    add("--up-to-phase", action="store_true", help="ignore the global phase")
    add("--no-measure", action="store_true", help="compare closed programs' states, not outcomes")
    add("--input", metavar="VALUE", help="run whichever of the two is open on this input only")
    add(
        "--tolerance",
        metavar="ERROR",
        type=float,
        default=TOLERANCE,
        help=f"how far apart results may be (default: {TOLERANCE})",
    )
    add(
        "--ignore-register",
        metavar="NAME",
        action="append",
        default=[],
        help="leave a classical register, such as lifted, out of the comparison",
    )
    add("--entry-a", metavar="NAME", help="--entry for A alone")
    add("--entry-b", metavar="NAME", help="--entry for B alone")
    command.add_source_arguments(parser)
    command.add_limit_arguments(parser)
    return parser


def status(arguments: Sequence[str] | None = None) -> int:
    """Does what the arguments ask for, and gives the exit status."""
    args = _parser().parse_args(arguments)
    return command.run_command(args, lambda: _compare(args), failure=_UNKNOWN)


def _compare(args: argparse.Namespace) -> int:
    if not 0 < args.tolerance < 1:
        raise UsageError(f"the tolerance must lie between 0 and 1, not {args.tolerance}")
    if args.a == args.b == "-":
        raise UsageError("only one of the programs can come from standard input")
    defines = Defines(dict(args.defines))
    sides = _load(args.a, args.entry_a, args, defines), _load(args.b, args.entry_b, args, defines)
    defines.refuse_unknown(place_of(sides[0].runnable.program))
    names: tuple[str, str] = ("A", "B") if args.a == args.b else (args.a, args.b)
    runnables, remarks = [side.runnable for side in sides], list[str]()
    hidden = _hidden_registers(runnables, args.ignore_register, remarks)
    progress.stage("comparing")
    try:
        meanings = [without(each.meaning, hidden) for each in runnables]
        verdict = _verdict(sides, meanings, names, args, remarks)
        if verdict and ERR in runnables[0].exact.registers and ERR not in hidden:
            meanings = [without(each.exact, hidden) for each in runnables]
            if not (whole := _verdict(sides, meanings, names, args, [])):
                verdict = whole
                remarks.append(f"only runs that fail differ; --ignore-register {ERR} ignores them")
    except TypeMismatch as mismatch:
        command.write_output(f"different types: {mismatch}\n")
        return _DIFFERENT
    text = verdict.describe(names, *_spellings(runnables, verdict))
    command.write_output("".join([text, *(f"\nnote: {each}" for each in remarks), "\n"]))
    return _SAME if verdict else _DIFFERENT


def _verdict(
    sides: Sequence[_Side],
    meanings: Sequence[Meaning],
    names: Sequence[str],
    args: argparse.Namespace,
    remarks: list[str],
) -> Verdict:
    runnables = [side.runnable for side in sides]
    measured = not args.no_measure and any(each.is_measured for each in runnables)
    meanings = [_blamed(*pair) for pair in zip(runnables, meanings, strict=True)]
    for index, side in enumerate(sides):
        this, other = meanings[index], meanings[1 - index]
        if side.may_have_ancillas and not measured and _is_wider(this, other):
            meanings[index] = with_ancillas(this, other, must_be_clean=other.is_pure)
            remarks.append(f"the further qubits of {names[index]} are taken as ancillas")
    if args.input is not None:
        meanings = _closed(runnables, meanings, args.input)
    for each, meaning, name in zip(runnables, meanings, names, strict=True):
        if measured and meaning.input_shape.width and not each.is_measured:
            raise TypeMismatch(f"{name} is an operator, and the other is measured")
    with metered():
        verdict = compare_with_registers(
            *meanings, measured=measured, up_to_phase=args.up_to_phase, tolerance=args.tolerance
        )
    if verdict.difference and verdict.difference.is_global_phase:
        remarks.append("--up-to-phase ignores this")
    if len({each.input_shape.count for each in meanings}) > 1:
        remarks.append(f"only the values of {verdict.input_shape.text} count as inputs")
    return verdict


def _blamed(side: Runnable, meaning: Meaning) -> Meaning:
    """Faults that show only when it runs are reported in its own file."""
    return meaning.wrapped(blaming(place_of(side.program)))


class _Side(NamedTuple):
    runnable: Runnable
    may_have_ancillas: bool
    """It is OpenQASM that does not say which of its qubits are inputs and outputs."""


def _load(path: str, entry: str | None, args: argparse.Namespace, defines: Defines) -> _Side:
    source = command.read(path)
    is_meant = path == "-" or "-" not in (args.a, args.b) or not os.path.splitext(path)[1]
    language = (args.frontend if is_meant else None) or language_of(source)
    # What qopt printed for an entry has that as its only program.
    if entry is None and language != "qasm":
        entry = args.entry
        if entry and language == "mlir" and _lacks(source, entry):
            command.report(f"note: {source.name} has no {entry}, so its main program is compared")
            entry = None
    read = partial(load_program, source, language, entry, args.list_bound, defines=defines)
    runnable = Runnable.load(read, language == "qasm", args.tolerance)
    command.show_warnings(runnable.program)
    return _Side(runnable, language == "qasm" and "// qopt:" not in source.text)


def _hidden_registers(
    sides: Sequence[Runnable], ignored: Sequence[str], remarks: list[str]
) -> list[str]:
    """A backend adds `err` and `scratch`, so these count bit for bit only if both sides agree."""
    first, second = (side.exact.registers for side in sides)
    if unknown := [name for name in ignored if name not in {*first, *second}]:
        raise UsageError(f"neither program has a register {unknown[0]} beside its result")
    hidden = list(ignored)
    for name in {**first, **second}:
        if first.get(name) != second.get(name) and re.fullmatch(r"(err|scratch\d*)_*", name):
            hidden.append(name)
            role = "only tells which runs fail" if name == ERR else "is not compared"
            remarks.append(f"the register {name} {role}, since the programs do not share it")
    return hidden


def _lacks(source: SourceFile, entry: str) -> bool:
    functions = functions_in(load_program(source, "mlir").module)
    return entry.removeprefix("@") not in map(symbol_name, functions)


def _is_wider(this: Meaning, other: Meaning) -> bool:
    """Whether both are operators, and this one has more qubits."""
    needed = other.input_shape.width, other.output_shape.width
    has = this.input_shape.width, this.output_shape.width
    return needed[0] > 0 and not this.registers and has != needed and min(has) >= max(needed)


def _closed(sides: Sequence[Runnable], meanings: list[Meaning], text: str) -> list[Meaning]:
    opened = [side.program for side in sides if side.meaning.input_shape.width]
    if not opened:
        raise UsageError("neither program takes an input")
    reader = min(opened, key=lambda each: (each.input_notation is None, each.input_shape.width))
    bits = input_bits(reader, text)
    widths = (0, reader.input_shape.width)
    if any(each.input_shape.width not in widths for each in meanings):
        return meanings
    return [on_input(each, bits) if each.input_shape.width else each for each in meanings]


def _spellings(sides: Sequence[Runnable], verdict: Verdict) -> tuple[_Spell, _Spell]:
    """As the first language that has such values writes them, and otherwise as bits."""

    def spelling(shape: Shape, notations: list[tuple[Notation | None, Shape]]) -> _Spell:
        def spell(bits: int) -> str:
            for notation, own in notations:
                if notation and own.width == shape.width and is_encoding(own, bits):
                    return notation.format(bits)
            return format_bits(bits, shape.width)

        return spell

    inputs = [(side.program.input_notation, side.meaning.input_shape) for side in sides]
    outputs = [(side.program.output_notation, side.meaning.output_shape) for side in sides]
    return spelling(verdict.input_shape, inputs), spelling(verdict.output_shape, outputs)


def main() -> NoReturn:
    with own_process():
        command.exit_on_interrupt()
        sys.exit(status())


if __name__ == "__main__":
    main()
