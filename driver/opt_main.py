"""What the `qopt` command does."""

from __future__ import annotations

import argparse
import sys
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from io import StringIO
from typing import TYPE_CHECKING, Any

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass
from xdsl.printer import Printer
from xdsl.utils.exceptions import DiagnosticException, ShrinkException
from xdsl.utils.target import Target

from ..backends.base import CircuitTarget, require_plain_gates
from ..backends.placement import Reuse
from ..backends.platforms import FORMATS, PLATFORMS, platform_fault
from ..frontends.base import Program
from ..frontends.defines import Defines
from ..passes.gate.fix_input import FixInput
from ..support import progress
from ..support.advice import collecting_advice
from ..support.errors import CompileError, blaming
from ..support.limits import keeping_calls
from ..support.room import is_ours
from ..support.source import SourceFile
from . import arguments, command, loading, mlir, programs
from .compilation import Compilation, Watcher
from .pipeline import (
    Options,
    UsageError,
    configured,
    for_any_language,
    format_passes,
    parse_passes,
    parse_specs,
)
from .tables import LANGUAGES, TARGETS
from .universe import UNIVERSE, installed, new_context

if TYPE_CHECKING:
    from .check_passes import PassChecker

_SEPARATOR = "// -----"
_SOURCE_TARGETS = ("mlir", "crl")
"""With no pipeline, these are given the source dialect."""


class Qopt:
    """
    Takes the flags of `xdsl-opt`, but is no `xDSLOptMain`: that searches for plugins four times,
    which is a tenth of a short run, and ends bad options in tracebacks.
    """

    def __init__(self, args: Sequence[str] | None = None) -> None:
        parser = argparse.ArgumentParser(description=arguments.DESCRIPTION)
        arguments.add_arguments(parser)
        self.args = parser.parse_args(args)

    def run(self) -> None:
        if status := self.status():
            sys.exit(status)

    def status(self) -> int:
        """Does all that the arguments ask for, and gives the exit status."""
        try:
            return command.run_command(self.args, self._compile_all) or int(self.args.shrink)
        except ShrinkException:
            return 0

    def _compile_all(self) -> int:
        args = self.args
        target = self._target()
        options = self._options(target)
        passes = None if args.passes is None else parse_passes(args.passes)
        if args.print_pipeline and args.input_file is None and args.frontend is None:
            closing = [] if args.input is None else [FixInput(args.input, not args.no_measure)]
            listed = for_any_language(options.whole(closing) if passes is None else passes)
            command.write_output(format_passes(listed) + "\n", args.output_file)
            return 0
        results: list[str | bytes] = []
        for index, source in enumerate(self._sources()):
            results += [_SEPARATOR + "\n"] if index else []
            try:
                with keeping_calls(options.keep_calls):
                    results.append(self._compile(source, passes, options, target))
            except CompileError as error:
                if not (args.verify_diagnostics or args.parsing_diagnostics):
                    raise
                results.append(f"{error}\n")
        data = [
            each.encode(errors="replace") if isinstance(each, str) else each for each in results
        ]
        command.write_output(b"".join(data), args.output_file)
        return 0

    def _sources(self) -> Iterator[SourceFile]:
        args = self.args
        if args.input_file is None and sys.stdin and sys.stdin.isatty():
            command.report("reading a program from the terminal; Ctrl-D ends it, --help explains")
        whole = command.read(args.input_file)
        if not args.split_input_file:
            yield whole
            return
        lines_before = 0
        for piece in whole.text.split(_SEPARATOR):
            yield SourceFile(whole.name, "\n" * lines_before + piece)
            lines_before += piece.count("\n")

    def _compile(
        self,
        source: SourceFile,
        passes: Sequence[ModulePass] | None,
        options: Options,
        target: Target,
    ) -> str | bytes:
        args = self.args
        defines, ctx = Defines(dict(args.defines)), self._context(source, target)
        program = loading.load_program(
            source,
            args.frontend,
            args.entry,
            args.list_bound,
            ctx,
            verify=not args.disable_verify,
            implicit_module=not args.no_implicit_module,
            # Whether a plugin's program is measured may show only once it is converted.
            convert=args.no_measure and passes is None,
            defines=defines,
            keep_layout=args.keep_layout,
        )
        defines.refuse_unknown(loading.start_of(source))
        command.show_warnings(program)
        if args.no_measure:
            programs.drop_measurement(program)
        with blaming(programs.place_of(program)), _showing_advice(program):
            closing = programs.closing(program, args.input, not args.no_measure)
            checker = self._checker(program.module)
            watchers = self._watchers(checker)
            compilation = Compilation(ctx, program.module, watchers, not args.disable_verify)
            if passes is not None:
                compilation.keeps_calls = args.keep_calls
                is_closed = any(isinstance(each, FixInput) for each in passes)
                # As in xdsl-opt, times and IR are shown for the passes that the user named.
                open_pipelines = not watchers or args.check_passes
                compilation.run(
                    [*passes, *([] if is_closed else closing)], open_pipelines=open_pipelines
                )
                self._warn_of_unused(_flags_of(args, target), "-p runs exactly its passes")
            elif target.name in _SOURCE_TARGETS and not args.print_pipeline:
                unused = _flags_of(args, target) + ["--input"] * len(closing)
                unused += ["--keep-calls"] * args.keep_calls
                self._warn_of_unused(unused, f"-t {target.name} runs no passes without -p")
            else:
                if options.keeps_calls:
                    from .flat_rival import flat_if_better

                    options = flat_if_better(ctx, program.module, options, closing)
                compilation.run_default(options, closing)
            if args.print_pipeline:
                return format_passes(compilation.passes) + "\n"
            if checker and isinstance(target, CircuitTarget):
                circuit = compilation.circuit(f"the {target.name} target")
                # QIR's base profile uses only clean qubits again.
                for reuse in (Reuse.ALL, Reuse.CLEAN) if target.name == "qir" else (Reuse.ALL,):
                    checker.after_placing(circuit, reuse)
            return self._emit(compilation, target)

    def _context(self, source: SourceFile, target: Target) -> Context:
        """Our languages, passes and targets look up no dialect, so they need no plugins."""
        args = self.args
        is_ours = (args.frontend or loading.language_of(source)) in LANGUAGES
        is_ours = is_ours and args.passes is None and target.name in TARGETS
        ctx = Context() if is_ours else new_context()
        ctx.allow_unregistered = args.allow_unregistered_dialect
        return ctx

    def _emit(self, compilation: Compilation, target: Target) -> str | bytes:
        if isinstance(target, CircuitTarget):
            circuit = target.prepared(compilation.circuit(f"the {target.name} target"))
            if not is_ours(target):
                require_plain_gates(circuit, f"the {target.name} target", None, knows_loops=False)
            progress.stage(f"writing {target.name}")
            wants_bitcode = (self.args.output_file or "").lower().endswith(".bc")
            render = getattr(target, "bitcode", None) if wants_bitcode else None
            return (render or target.render)(circuit)
        module, output = compilation.module(), StringIO()
        progress.stage(f"writing {target.name}")
        try:
            target.emit(compilation.ctx, module, output)
        except CompileError:
            raise
        except DiagnosticException as error:
            raise mlir.located_error(error) from error
        except Exception as error:
            # xDSL's targets for other machines assert what they expect of a module.
            if target.name == "mlir" or not type(target).__module__.startswith("xdsl."):
                raise
            raise CompileError(
                None, f"the {target.name} target cannot take this program"
            ) from error
        return output.getvalue()

    def _target(self) -> Target:
        args = self.args
        default = PLATFORMS[args.platform].formats[0] if args.platform else "mlir"
        if len(specs := parse_specs(default if args.target is None else args.target)) != 1:
            raise UsageError(f"expected one target, not {args.target!r}")
        known = UNIVERSE if specs[0].name in TARGETS else installed()
        target = configured(specs[0], known.all_targets, "target")
        flags: dict[str, dict[str, Any]] = {
            "mlir": {
                "print_generic_format": args.print_op_generic,
                "print_properties_as_attributes": args.print_no_properties,
                "print_debuginfo": args.print_debuginfo,
                "syntax_highlight": args.syntax_highlight,
            },
            "qasm3": {"platform": args.platform},
            "qir": {
                "profile": args.qir_profile,
                "version": args.qir_version,
                "platform": args.platform,
            },
            "stats": {"json": args.json, "by_definition": args.by_definition},
        }
        if fault := platform_fault(args.platform, target.name):
            raise UsageError(fault)
        if (args.qir_profile or args.qir_version) and target.name != "qir":
            flag = "--qir-profile" if args.qir_profile else "--qir-version"
            raise UsageError(f"{flag} goes with -t qir")
        if (args.json or args.by_definition) and target.name != "stats":
            raise UsageError("--json and --by-definition go with -t stats")
        given = {name: value for name, value in flags.get(target.name, {}).items() if value}
        return replace(target, **given)

    def _options(self, target: Target) -> Options:
        args = self.args
        level = 2 if args.level is None else args.level
        gate_set = args.gate_set or "native"
        profile = getattr(target, "profile", None) if target.name == "qir" else None
        if args.precision is not None and gate_set != "clifford+t":
            command.report("warning: --precision matters only with --gate-set clifford+t")
        if args.inline_below is not None and not args.keep_calls:
            command.report("warning: --inline-below matters only with --keep-calls")
        return Options(
            level,
            gate_set,
            args.precision,
            args.max_qubits,
            args.dynamic,
            profile,
            args.optimize_for,
            no_reset=args.no_reset,
            platform=getattr(target, "platform", None) if target.name in FORMATS else args.platform,
            is_qasm2=target.name == "qasm2",
            keep_layout=args.keep_layout,
            keep_calls=args.keep_calls,
            inline_below=Options.inline_below if args.inline_below is None else args.inline_below,
        )

    def _checker(self, module: ModuleOp) -> PassChecker | None:
        if self.args.print_pipeline or not self.args.check_passes:
            return None
        from .check_passes import PassChecker

        return PassChecker(module)

    def _watchers(self, checker: PassChecker | None) -> list[Watcher]:
        args = self.args
        watchers: list[Watcher] = []
        if args.print_pipeline:
            return watchers
        started = time.perf_counter()

        def show_time(done: ModulePass, _: ModuleOp) -> None:
            seconds = time.perf_counter() - started
            command.report(f"Pass {done.name} took {seconds:.6f} seconds")

        def show_module(done: ModulePass, module: ModuleOp) -> None:
            text = StringIO()
            Printer(stream=text).print_op(module)
            command.write_output(f"IR after {done.name}:\n{text.getvalue()}\n\n")

        def restart_clock(*_: object) -> None:
            nonlocal started
            started = time.perf_counter()

        watchers += [show_time] if args.time_passes else []
        watchers += [show_module] if args.print_between_passes else []
        watchers += [checker.after] if checker else []
        restart_clock()
        return [*watchers, restart_clock] if watchers else []

    @staticmethod
    def _warn_of_unused(flags: Sequence[str], reason: str) -> None:
        if flags:
            command.report(f"warning: {reason}, so it ignores {', '.join(flags)}")


@contextmanager
def _showing_advice(program: Program) -> Generator[None]:
    with collecting_advice(programs.place_of(program)) as advice:
        yield
    for note in advice:
        command.report(note.render("warning"))


def _flags_of(args: argparse.Namespace, target: Target) -> list[str]:
    """Those given that only shape the default pipeline."""
    values = {
        "-O": args.level,
        "--gate-set": args.gate_set,
        "--optimize-for": args.optimize_for,
        "--precision": args.precision,
        "--max-qubits": args.max_qubits,
        "--inline-below": args.inline_below,
        "--dynamic": args.dynamic or None,
        "--no-reset": args.no_reset or None,
        "--platform": None if target.name in FORMATS else args.platform,
    }
    return [flag for flag, value in values.items() if value is not None]
