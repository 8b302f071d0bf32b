"""The command line of `qopt`, and its help."""

from __future__ import annotations

import argparse
import textwrap
from collections.abc import Iterator
from dataclasses import fields

from ..backends.platforms import PLATFORMS
from ..passes import PASSES
from ..synthesis.costs import OBJECTIVES
from ..synthesis.structure.inlining import INLINE_BELOW
from .command import add_limit_arguments, add_source_arguments, natural
from .pipeline import GATE_SETS
from .tables import TARGETS
from .universe import installed

DESCRIPTION = """\
Compiles Qunity, if-let, Pi, QuantumPi, symmetric pattern matching, Proto-Quipper-K and
OpenQASM 3 to small circuits in OpenQASM 3 or QIR. For example:

  qopt grover.qunity -t qasm3
  qopt adder.qunity --entry @add -t stats --gate-set cx
  qopt in.mlir --pass-pipeline='builtin.module(lower-to-gate,optimize)'"""

_XDSL_FLAGS = {
    "--print-between-passes": "print the IR between passes",
    "--time-passes": "print how long each pass takes",
    "--split-input-file": "treat the pieces between lines `// -----` as separate programs",
    "--verify-diagnostics": "print faults of the program to standard output, and exit with 0",
    "--parsing-diagnostics": "the same",
    "--disable-verify": "do not verify the IR",
    "--allow-unregistered-dialect": "accept operations of unknown dialects",
    "--no-implicit-module": "require a builtin.module around the IR",
    "--print-op-generic": "print operations in MLIR's generic form",
    "--print-no-properties": "print properties as attributes",
    "--print-debuginfo": "print location attributes",
    "--syntax-highlight": "print the IR in colour",
    "--shrink": "exit with 0 only if a pass raises ShrinkException",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.prog = "qopt"
    parser.usage = "qopt [FILE] [-f LANGUAGE] [-p PIPELINE] [-t TARGET] [-o OUT] [options]"
    parser.formatter_class = _Formatter
    parser.add_argument(
        "input_file", nargs="?", metavar="FILE", help="the program (default: standard input)"
    )
    parser.add_argument("-v", "--version", action=_Version, nargs=0, help="print the version")
    add_source_arguments(parser)
    _add_output_arguments(parser)
    _add_circuit_arguments(parser)
    _add_pipeline_arguments(parser)
    add_limit_arguments(parser)


def _add_output_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("output").add_argument
    add(
        "-t",
        "--target",
        help=f"mlir (default), {', '.join(TARGETS)} or a plugin's",
    )
    add(
        "--platform",
        choices=PLATFORMS,
        help="write what its tools take, by default in the format that they read",
    )
    add("-o", "--output-file", metavar="OUT", help="where to write (QIR to .bc is bitcode)")
    add(
        "--qir-profile",
        choices=("base", "adaptive"),
        help="the profile of -t qir (default: base where that costs nothing)",
    )
    add(
        "--qir-version",
        type=int,
        choices=(1, 2),
        help="for -t qir, 1 has typed pointers (default: 2)",
    )
    add("--json", action="store_true", help="with -t stats, print JSON")
    add(
        "--by-definition",
        action="store_true",
        help="with -t stats, add a tree of the calls and their costs",
    )


def _add_circuit_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("circuit").add_argument
    add("--input", metavar="BITS", help="close an open program on this input, bit 0 first")
    add("--no-measure", action="store_true", help="leave a closed program's result on its qubits")
    add("-O", dest="level", type=int, choices=(0, 1, 2), help="how hard to optimise (default: 2)")
    add("--gate-set", choices=GATE_SETS, help="the gates to use (default: native)")
    add(
        "--precision",
        metavar="ERROR",
        type=float,
        help="for clifford+t, a bound on the whole circuit's error",
    )
    add(
        "--optimize-for",
        choices=OBJECTIVES,
        help="what to minimise first (default: t for clifford+t, else cx)",
    )
    add("--max-qubits", metavar="N", type=natural, help="trade gates for qubits to stay within N")
    add("--keep-calls", action="store_true", help="compile each definition once, and keep loops")
    add(
        "--inline-below",
        metavar="N",
        type=natural,
        help=f"with --keep-calls, inline what has fewer gates (default: {INLINE_BELOW})",
    )
    add("--dynamic", action="store_true", help="use measurement and feed-forward to save gates")
    add("--no-reset", action="store_true", help="add no reset, at the price of qubits")
    add(
        "--keep-layout",
        action="store_true",
        help="keep an OpenQASM file's registers, qubit numbers, barriers and pairs of qubits",
    )


def _add_pipeline_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("pipeline").add_argument
    add(
        "-p",
        "--pass-pipeline",
        "--passes",
        dest="passes",
        metavar="PIPELINE",
        help="run exactly these passes: a,b{k=v} or builtin.module(a,b{k=v})",
    )
    add("--print-pipeline", action="store_true", help="list the individual passes, and stop")
    add("--check-passes", action="store_true", help="name the first pass that changes the meaning")
    for flag, explanation in _XDSL_FLAGS.items():
        add(flag, action="store_true", help=explanation)


class _Formatter(argparse.RawDescriptionHelpFormatter):
    """Lists the passes, which means importing them all, only for the full help."""

    def format_help(self) -> str:
        text = super().format_help()
        return "\n".join([text, *_describe_passes(), ""]) if "--pass-pipeline" in text else text


def _describe_passes() -> Iterator[str]:
    from xdsl.transforms import get_all_passes

    table, stock = installed().all_passes, get_all_passes()
    yield "passes:"
    for name in [*PASSES, *(name for name in table if name not in stock and name not in PASSES)]:
        kind = table[name]()
        options = " ".join(field.name.replace("_", "-") for field in fields(kind))
        summary = (kind.__doc__ or "").strip().partition("\n")[0]
        yield f"  {name}{{{options}}}" if options else f"  {name}"
        yield from textwrap.wrap(summary, 100, initial_indent=" " * 6, subsequent_indent=" " * 6)
    yield "\nxDSL's own passes, such as canonicalize and cse, are there too."


class _Version(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: object, **__: object) -> None:
        from importlib.metadata import version

        print(f"qopt {version('xdsl-qopt')}, on xDSL {version('xdsl')}")
        parser.exit()
