"""The `qopt-run` command."""

from __future__ import annotations

import argparse
import json
import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, NoReturn, TypeVar

from ..dialects.gate.loops import WhileOp
from ..frontends.defines import Defines
from ..semantics.base import Mixture, State
from ..semantics.equivalence import format_amplitude, format_state
from ..semantics.meter import metered
from ..semantics.mixtures import density, pruned
from ..semantics.plans import REMAINDER
from ..semantics.registers import spell_result
from ..support.errors import CompileError, blaming
from ..support.limits import Limit
from ..support.shapes import encodings
from . import command
from .execution import ERROR, Record, Runnable, chances_of
from .loading import language_of, load_program, start_of
from .pipeline import UsageError
from .process import own_process
from .programs import input_bits, place_of

_DESCRIPTION = """\
Runs a program in any of qopt's languages, or IR at any stage, and prints its exact outcomes.

  qopt-run grover.qunity
  qopt-run adder.qunity --entry @add --input '($1, $0)' --state
  qopt-run fourier.ph --matrix"""

Key = TypeVar("Key")

_BAR_WIDTH = 40
_WIDEST_GRID = 16
"""A matrix with more rows or columns is listed one input to a line."""


class _Report(NamedTuple):
    lines: list[str]
    data: dict[str, Any]
    """The same for `--json`."""


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="qopt-run",
        usage="qopt-run [FILE] [--input VALUE] [--state | --matrix | --shots N] [options]",
        description=_DESCRIPTION,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="the program (default: standard input)")
    add(
        "--input",
        metavar="VALUE",
        help="a value as the language writes it, or its bits, bit 0 first (default: all zeros)",
    )
    view = parser.add_mutually_exclusive_group().add_argument
    view("--state", action="store_true", help="print the amplitudes, or the density matrix")
    view("--matrix", action="store_true", help="print the matrix of an operator")
    view("--shots", metavar="N", type=command.natural, help="print the counts of N random runs")
    add("--seed", metavar="S", type=command.natural, help="make --shots repeatable")
    add("--json", action="store_true", help="print JSON")
    command.add_source_arguments(parser)
    command.add_limit_arguments(parser)
    return parser


def status(arguments: Sequence[str] | None = None) -> int:
    """Does what the arguments ask for, and gives the exit status."""
    args = _parser().parse_args(arguments)
    return command.run_command(args, lambda: _run(args))


def _run(args: argparse.Namespace) -> int:
    if args.seed is not None and args.shots is None:
        raise UsageError("--seed goes with --shots")
    if args.matrix and args.input is not None:
        raise UsageError("--matrix shows every input; for one, use --state")
    source, defines = command.read(args.file), Defines(dict(args.defines))
    language = args.frontend or language_of(source)
    read = partial(load_program, source, language, args.entry, args.list_bound, defines=defines)
    runnable = Runnable.load(read, language == "qasm")
    defines.refuse_unknown(start_of(source))
    command.show_warnings(runnable.program)
    if any(isinstance(op, WhileOp) for op in runnable.program.module.walk()):
        command.report(f"note: a while loop is followed until {REMAINDER:g} of its runs is left")
    with blaming(place_of(runnable.program)), metered():
        report = _matrix(runnable) if args.matrix else _one_input(runnable, args)
    text = json.dumps(report.data) if args.json else "\n".join(report.lines)
    command.write_output(text + "\n")
    return 0


def _one_input(runnable: Runnable, args: argparse.Namespace) -> _Report:
    given: str | None = args.input
    bits = runnable.first_input() if given is None else input_bits(runnable.program, given)
    mixture, tables = runnable.run(bits), runnable.records(bits)
    shots: int | None = None
    if args.state:
        report = _state(runnable, mixture)
    elif args.shots is None:
        report = _outcomes(runnable, mixture)
    elif len(tables) == 1:
        shots, tables = args.shots, [_draw(tables[0], args.shots, args.seed)]
        counts = Counter[int]()
        for record, count in tables[0].items():
            counts[record.result] += 0 if record.has_failed else int(count)
        report = _shots(runnable, +counts, args.shots)
    else:
        report = _shots(runnable, _draw(chances_of(mixture)[0], args.shots, args.seed), args.shots)
    if tables:
        more = _registers(runnable, tables, shots)
        report = _Report([*report.lines, "", *more.lines], report.data | more.data)
    if not runnable.meaning.input_shape.width:
        return report
    hint = " (--input picks another)" if given is None else ""
    return _Report(
        [f"input: {runnable.input_text(bits)}{hint}", *report.lines],
        {"input": _input(runnable, bits), **report.data},
    )


def _input(runnable: Runnable, bits: int) -> dict[str, Any]:
    return {"value": runnable.input_text(bits), "bits": runnable.input_bits(bits)}


def _output(runnable: Runnable, bits: int) -> dict[str, Any]:
    return {"value": runnable.output_text(bits), "bits": runnable.output_bits(bits)}


def _labels(runnable: Runnable, bits: int) -> list[str]:
    """A value, and its bits if they look different."""
    value, encoding = runnable.output_text(bits), runnable.output_bits(bits)
    return [value, "" if encoding == value else encoding]


def _outcomes(runnable: Runnable, mixture: Mixture) -> _Report:
    chances, error = chances_of(mixture)
    entries = [{**_output(runnable, key), "probability": p} for key, p in chances.items()]
    rows = [*((_labels(runnable, key), p) for key, p in chances.items()), ([ERROR, ""], error)]
    lines = _table([[*labels, _format_chance(p), _bar(p)] for labels, p in rows], "<<<<")
    return _Report(lines, {"outcomes": entries, "error": error})


def _draw(chances: Mapping[Key, float], shots: int, seed: int | None) -> dict[Key, int]:
    """The counts of the runs that do not fail."""
    from numpy.random import default_rng

    weights = [*chances.values(), max(0, 1 - sum(chances.values()))]
    total = sum(weights)
    *counts, _ = map(int, default_rng(seed).multinomial(shots, [each / total for each in weights]))
    return dict((+Counter(dict(zip(chances, counts, strict=True)))).most_common())


def _shots(runnable: Runnable, counts: Mapping[int, int], shots: int) -> _Report:
    seen, errors = Counter(counts).most_common(), shots - sum(counts.values())
    entries = [{**_output(runnable, key), "count": count} for key, count in seen]
    rows = [*((_labels(runnable, key), n) for key, n in seen), ([ERROR, ""], errors)]
    lines = _table([[*labels, str(n), _bar(n / max(shots, 1))] for labels, n in rows], "<<><")
    return _Report(lines, {"shots": shots, "counts": entries, "error": errors})


def _registers(
    runnable: Runnable, tables: Sequence[Mapping[Record, float]], shots: int | None
) -> _Report:
    """The tables hold counts if there are `shots`, and else chances."""
    rows: list[list[str]] = []
    entries: list[dict[str, Any]] = []
    for record, amount in (item for table in tables for item in table.items()):
        values = dict(record.registers)
        figure = _format_chance(amount) if shots is None else str(amount)
        labels = runnable.output_text(record.result), spell_result("", values)
        rows.append([*labels, figure, _bar(amount / (shots or 1))])
        kind = "probability" if shots is None else "count"
        entries.append({**_output(runnable, record.result), "registers": values, kind: amount})
    heading = "with the registers" if len(tables) == 1 else "with each bit of the registers alone"
    return _Report([f"{heading}:", *_table(rows, "<<><")], {"registers": entries})


def _state(runnable: Runnable, mixture: Mixture) -> _Report:
    _, error = chances_of(mixture)
    failing = [f"the chance of an error is {_format_chance(error)}"] if error else []
    values = sorted({key for state in mixture for key in pruned(state)})
    basis = [_output(runnable, key) for key in values]
    if len(mixture) < 2:
        amplitudes = [mixture[0][key] for key in values]
        pairs = list(zip(basis, amplitudes, strict=True))
        rows = [[value["value"], _format_entry(a), _bar(abs(a) ** 2)] for value, a in pairs]
        entries = [{**value, "amplitude": _as_pair(a)} for value, a in pairs]
        return _Report(_table(rows, "<><") + failing, {"state": entries, "error": error})
    Limit.AMPLITUDES.check(len(values) ** 2)
    known = density(mixture)
    matrix = [[known.get((row, column), 0j) for column in values] for row in values]
    names = [each["value"] for each in basis]
    lines = ["a mixed state, with the density matrix", *_grid(names, names, matrix), *failing]
    data = {"basis": basis, "density": [list(map(_as_pair, row)) for row in matrix], "error": error}
    return _Report(lines, data)


def _matrix(runnable: Runnable) -> _Report:
    meaning = runnable.meaning
    if not meaning.is_pure:
        problem = "this program discards or measures, so it has no matrix; try --state"
        raise CompileError(None, problem)
    Limit.AMPLITUDES.check(max(1, meaning.input_shape.count) * max(1, meaning.output_shape.count))
    inputs, outputs = (
        sorted(encodings(meaning.input_shape)),
        sorted(encodings(meaning.output_shape)),
    )
    columns = [next(iter(runnable.run(bits)), State()) for bits in inputs]
    matrix = [[column.get(row, 0j) for column in columns] for row in outputs]
    data: dict[str, Any] = {
        "inputs": [_input(runnable, bits) for bits in inputs],
        "outputs": [_output(runnable, bits) for bits in outputs],
        "matrix": [list(map(_as_pair, row)) for row in matrix],
    }
    names = [runnable.input_text(bits) for bits in inputs]
    if max(len(inputs), len(outputs)) <= _WIDEST_GRID:
        return _Report(_grid([runnable.output_text(bits) for bits in outputs], names, matrix), data)
    images = [format_state(each, runnable.output_text, len(each)) or ERROR for each in columns]
    return _Report(_table([[n, "->", i] for n, i in zip(names, images, strict=True)], "<<<"), data)


def _grid(rows: list[str], columns: list[str], matrix: list[list[complex]]) -> list[str]:
    body = [[name, *map(_format_entry, row)] for name, row in zip(rows, matrix, strict=True)]
    return _table([["", *columns], *body], "<" + ">" * len(columns))


def _table(rows: list[list[str]], alignments: str) -> list[str]:
    """A column with nothing in it takes no room."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    shown = [(k, f"{alignments[k]}{width}") for k, width in enumerate(widths) if width]
    return ["  ".join(format(row[k], spec) for k, spec in shown).rstrip() for row in rows]


def _bar(share: float) -> str:
    halves = round(2 * _BAR_WIDTH * share)
    return "█" * (halves // 2) + "▌" * (halves % 2)


def _format_chance(chance: float) -> str:
    return f"{chance:.2e}" if 0 < chance < 1e-5 else f"{chance:.6f}"


def _format_entry(amplitude: complex) -> str:
    return format_amplitude(amplitude).strip("()")


def _as_pair(amplitude: complex) -> tuple[float, float]:
    return amplitude.real + 0.0, amplitude.imag + 0.0


def main() -> NoReturn:
    with own_process():
        command.exit_on_interrupt()
        sys.exit(status())


if __name__ == "__main__":
    main()
