"""
The long run of both fuzzers: `make fuzz`, or `python -m fuzz --help` in the folder `tests`.

A case follows from its kind and its seed, so `--only KIND --seed N --programs 1` repeats one.
"""

import argparse
import gc
import os
import re
import shlex
import signal
import sys
import textwrap
import time
import traceback
import warnings
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from functools import partial
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from fuzz import differential, mutation
from helpers import ROOT

from xdsl_qopt.support import deep
from xdsl_qopt.support.errors import CompileError
from xdsl_qopt.support.limits import Limit, limits

_SECONDS = 10
"""Of processor time, after which a case counts as a fault."""
_MOST_AMPLITUDES = 50_000
_SECONDS_TO_REDUCE = 5


class Result(NamedTuple):
    kind: str
    seed: int
    covered: frozenset[str] = frozenset()
    is_skipped: bool = False
    fault: str | None = None
    """A line that is the same for faults of one cause."""
    file_name: str = ""
    source: str = ""
    details: str = ""


def run_case(kind: str, seed: int, command: str | None = None, source: str | None = None) -> Result:
    """
    A kind is a generator's name, or `mutant-` and a syntax.

    `command` is another `qopt` to test, and `source` replaces the program.
    """
    syntax = kind.removeprefix("mutant-")
    case = None

    def work():
        nonlocal case
        case = differential.Case.of(kind, seed) if syntax == kind else mutation.mutant(syntax, seed)
        case.command = command
        if source is not None:
            case.sample = replace(case.sample, source=source, plain=None)
        if syntax != kind:
            return mutation.check(case)
        with limits({Limit.AMPLITUDES: _MOST_AMPLITUDES}):
            return differential.check(case) | case.sample.constructs

    try:
        return Result(kind, seed, frozenset(deep.run_deep(work)))
    except differential.Skipped:
        return Result(kind, seed, is_skipped=True)
    except (Exception, _TooSlow) as error:
        if isinstance(error, CompileError) and Limit.AMPLITUDES.flag in error.message:
            return Result(kind, seed, is_skipped=True)
        name, text = (case.file_name, case.sample.source) if case else (f"{kind}-{seed}", "")
        line = shlex.join([command or "qopt", name, "-t", "qasm3", *(case.flags if case else [])])
        details = f"{line}\n\n{''.join(traceback.format_exception(error)[-12:])}"
        return Result(
            kind, seed, fault=_signature(error), file_name=name, source=text, details=details
        )


def _signature(error: BaseException) -> str:
    frame = traceback.extract_tb(error.__traceback__)[-2 if isinstance(error, _TooSlow) else -1]
    message = getattr(error, "message", None) or str(error)
    message = re.sub(r"\d+| on the input.*", "", message.partition("\n")[0])[:70]
    return f"{type(error).__name__} in {Path(frame.filename).name}:{frame.name}: {message}"


class _TooSlow(BaseException):
    """Not an Exception, so that the compiler does not turn it into a diagnostic."""


def _start_worker() -> None:
    def interrupt(*_):
        raise _TooSlow(f"no answer within {_SECONDS} s")

    warnings.simplefilter("ignore")
    signal.signal(signal.SIGVTALRM, interrupt)
    # Only on the main thread can a signal stop a regular expression, so the compiler stays there.
    deep._is_deep.set(True)
    sys.setrecursionlimit(20_000)
    gc.freeze()
    gc.set_threshold(100_000)


def _run_timed(task: tuple) -> Result:
    signal.setitimer(signal.ITIMER_VIRTUAL, _SECONDS)
    try:
        return run_case(*task)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def _reduced(command: str | None, result: Result) -> Result:
    """Deletes runs of lines, then of tokens, for as long as the same fault shows."""
    deadline = time.monotonic() + _SECONDS_TO_REDUCE
    for split in (lambda text: text.splitlines(keepends=True)), mutation.TOKEN.findall:
        pieces = split(result.source)
        size = len(pieces) // 2
        while size:
            for start in reversed(range(0, len(pieces), size)):
                if time.monotonic() > deadline:
                    return result
                fewer = pieces[:start] + pieces[start + size :]
                attempt = _run_timed((result.kind, result.seed, command, "".join(fewer)))
                if attempt.fault == result.fault:
                    pieces, result = fewer, attempt
            size //= 2
    return result


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m fuzz", description=__doc__)
    add = parser.add_argument
    add("--programs", type=int, default=28_000, help="how many random programs to compare")
    add("--mutants", type=int, default=8_000, help="how many damaged programs to compile")
    add("--only", nargs="+", metavar="KIND", help="only these generators or syntaxes")
    add("--qopt", metavar="PATH", help="test this command, such as an older release; no mutants")
    add("--seed", type=int, default=0, help="the first seed")
    add("--jobs", type=int, default=os.cpu_count(), help="how many processes to use")
    add("--failures", type=Path, default=ROOT / "build/fuzz", help="where to save failing programs")
    return parser.parse_args()


def _tasks(args: argparse.Namespace) -> list[tuple[str, int, str | None]]:
    tasks = []
    for prefix, names, count in (
        ("", differential.GENERATORS, args.programs),
        ("mutant-", mutation.SYNTAXES, 0 if args.qopt else args.mutants),
    ):
        chosen = [prefix + name for name in names if not args.only or name in args.only]
        if chosen:
            cases = (divmod(k, len(chosen)) for k in range(count))
            tasks += [(chosen[kind], args.seed + seed, args.qopt) for seed, kind in cases]
    return tasks


def _summarize(results: list[Result]) -> None:
    by_kind = defaultdict(list)
    for result in results:
        by_kind[result.kind].append(result)
    for kind, own in by_kind.items():
        skipped, failed = sum(r.is_skipped for r in own), sum(bool(r.fault) for r in own)
        print(f"{kind}: {len(own) - skipped - failed} passed, {failed} failed, {skipped} left out")
        covered = Counter(name for result in own for name in result.covered)
        listing = ", ".join(f"{name} {count}" for name, count in sorted(covered.items()))
        print(textwrap.fill(listing, 100, initial_indent="    ", subsequent_indent="    "))


def _save(faults: list[Result], args: argparse.Namespace, pool: ProcessPoolExecutor) -> None:
    """The shortest program that shows each fault, made shorter still."""
    by_cause = defaultdict(list)
    for result in sorted(faults, key=lambda each: len(each.source)):
        by_cause[result.kind, result.fault].append(result)
    shortest, folder = [results[0] for results in by_cause.values()], args.failures
    for result in pool.map(partial(_reduced, args.qopt), shortest):
        seeds = sorted(each.seed for each in by_cause[result.kind, result.fault])
        folder.mkdir(parents=True, exist_ok=True)
        (folder / result.file_name).write_text(result.source, encoding="utf-8")
        (folder / f"{result.file_name}.txt").write_text(result.details, encoding="utf-8")
        print(f"{len(seeds)} x {result.kind}: {result.fault}")
        print(f"    {folder / result.file_name}; seeds {' '.join(map(str, seeds[:10]))}")


def main() -> int:
    args, start = _arguments(), time.monotonic()
    tasks, results = _tasks(args), []
    with ProcessPoolExecutor(args.jobs, get_context("spawn"), _start_worker) as pool:
        for result in pool.map(_run_timed, tasks, chunksize=min(64, len(tasks) // 16 + 1)):
            results.append(result)
            if len(results) % 1000 == 0:
                failed = sum(bool(each.fault) for each in results)
                print(f"{len(results)} of {len(tasks)}, {failed} failed", file=sys.stderr)
        _summarize(results)
        faults = [result for result in results if result.fault]
        _save(faults, args, pool)
    passed = Counter(r.kind.startswith("mutant-") for r in results if not (r.fault or r.is_skipped))
    print(
        f"{passed[False]} programs and {passed[True]} mutants passed, {len(faults)} failed,"
        f" in {time.monotonic() - start:.0f} s"
    )
    return bool(faults)
