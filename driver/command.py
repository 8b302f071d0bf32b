"""What the three commands share: arguments, reporting faults, and writing results."""

from __future__ import annotations

import argparse
import os
import signal
import stat
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

from ..frontends.base import Program
from ..support import progress
from ..support.deep import run_deep
from ..support.errors import CompileError, is_out_of_memory
from ..support.limits import Limit, limits
from ..support.reals import Real, read_real
from ..support.source import SourceFile
from .load_flag import loaded
from .loading import STANDARD_INPUT, read_source, read_stream
from .pipeline import UsageError
from .process import INTERRUPTED_STATUS
from .tables import LANGUAGES

_USAGE_STATUS = 2
_CLOSED_PIPE_STATUS = 141

_writing = threading.Lock()
"""Held while a partial output file exists."""


def natural(text: str) -> int:
    """An argument's type."""
    digits = text.replace(",", "").replace("_", "")
    if not digits.isdecimal() or len(digits) > 18:
        raise argparse.ArgumentTypeError(f"expected a whole number from 0 up, not {text!r}")
    return int(digits)


def assignment(text: str) -> tuple[str, Real]:
    """An argument's type."""
    name, _, number = text.partition("=")
    try:
        if name.strip():
            return name.strip(), read_real(number)
    except CompileError as error:
        raise argparse.ArgumentTypeError(f"in {text!r}: {error.message}") from None
    raise argparse.ArgumentTypeError(f"expected NAME=NUMBER, not {text!r}")


def add_source_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("source")
    group.add_argument(
        "-f",
        "--frontend",
        metavar="LANGUAGE",
        help=f"{', '.join(LANGUAGES)}, mlir or a plugin's (default: the file's extension)",
    )
    group.add_argument("--entry", metavar="NAME", help="the definition to use as the program")
    group.add_argument(
        "--list-bound", metavar="N", type=natural, help="the longest list of an .spm program"
    )
    group.add_argument(
        "-D",
        dest="defines",
        metavar="NAME=NUMBER",
        type=assignment,
        action="append",
        default=[],
        help="set a top-level number of the source, or an input of OpenQASM",
    )
    group.add_argument(
        "--load",
        metavar="FILE.py",
        action="append",
        default=[],
        help="run this Python file, and use the passes, dialects and languages that it defines",
    )


def add_limit_arguments(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("limits")
    for limit in Limit:
        group.add_argument(
            limit.flag,
            dest=limit.name,
            metavar="N",
            type=natural,
            default=limit.default,
            help=f"the most {limit.counts} (default: {limit.default:,})",
        )


def read(path: str | None) -> SourceFile:
    """No path, or `-`, is standard input."""
    if path is not None and path != "-":
        return read_source(path)
    if not sys.stdin:
        raise UsageError("there is no file to read, and standard input is closed")
    return read_stream(sys.stdin.buffer, STANDARD_INPUT)


def show_warnings(program: Program) -> None:
    for warning in program.warnings:
        report(warning.render("warning"))


def report(message: str) -> None:
    progress.erase()
    print(message, file=sys.stderr)


def run_command(args: argparse.Namespace, work: Callable[[], int], failure: int = 1) -> int:
    """The status of `work`, or `failure` after a fault in the input has been reported."""
    chosen = {limit: getattr(args, limit.name, limit.default) for limit in Limit}

    def work_with_plugins() -> int:
        with loaded(args.load):
            return work()

    try:
        with limits(chosen), progress.shown_on(sys.stderr):
            return run_deep(work_with_plugins)
    except CompileError as error:
        report(str(error))
        return failure
    except UsageError as error:
        report(f"error: {error}")
        return _USAGE_STATUS
    except KeyboardInterrupt:
        report("interrupted")
        return INTERRUPTED_STATUS
    except BrokenPipeError:
        return _CLOSED_PIPE_STATUS
    except Exception as error:
        if not is_out_of_memory(error):
            raise
    # Outside the handler, whose traceback still holds the memory.
    report("error: out of memory")
    return failure


def write_output(result: str | bytes, path: str | None = None) -> None:
    """To standard output, or to a file that is either replaced whole or left as it was."""
    data = result.encode(errors="backslashreplace") if isinstance(result, str) else result
    progress.erase()
    try:
        if path is None or path == "-":
            _write_standard_output(data)
        else:
            _replace_file(path, data)
    except BrokenPipeError:
        raise
    except OSError as error:
        reason = (error.strerror or str(error)).lower()
        raise CompileError(None, f"cannot write {path or 'the output'}: {reason}") from None


def _write_standard_output(data: bytes) -> None:
    if not sys.stdout:
        raise BrokenPipeError
    if not hasattr(sys.stdout, "buffer"):
        sys.stdout.write(data.decode())
        return
    sys.stdout.flush()
    rest = memoryview(data)
    while rest:
        rest = rest[sys.stdout.buffer.write(rest) :]
    sys.stdout.buffer.flush()


def _replace_file(path: str, data: bytes) -> None:
    mode = os.stat(path).st_mode if os.path.exists(path) else None
    if mode is not None and not stat.S_ISREG(mode):
        # A device or a pipe is written to, not replaced.
        with open(path, "wb") as stream:
            stream.write(data)
        return
    final = os.path.realpath(path)
    partial = os.path.join(os.path.dirname(final), f".qopt-{os.urandom(6).hex()}")
    with _writing:
        try:
            with open(partial, "xb") as stream:
                stream.write(data)
            if mode is not None:
                os.chmod(partial, stat.S_IMODE(mode))
            os.replace(partial, final)
        finally:
            with suppress(OSError):
                os.remove(partial)


def exit_on_interrupt() -> None:
    """Makes Ctrl-C end the process at once, also while work waits for input or for native code."""

    def stop(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.SIG_IGN)
        with _writing:
            report("interrupted")
            os._exit(INTERRUPTED_STATUS)

    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, stop)
