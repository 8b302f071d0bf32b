"""The work behind the Python API, in steps that can each go to a child process."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

from ..dialects.gate.circuit import Circuit
from ..frontends.base import Notation, Program
from ..frontends.defines import Defines
from ..passes.gate.fix_input import FixInput
from ..support.advice import collecting_advice
from ..support.deep import is_deep
from ..support.errors import CompileError, blaming
from ..support.limits import keeping_calls
from ..support.shapes import parse_bits
from ..support.source import SourceFile, Span
from .compilation import Compilation
from .loading import load_program, start_of
from .pipeline import Options
from .programs import closing, drop_measurement, place_of
from .universe import new_context


@dataclass(frozen=True)
class Job:
    """A source, and how to read it."""

    source: SourceFile
    language: str | None
    entry: str | None
    list_bound: int | None
    defines: Defines
    input: str | None
    measure: bool

    def read(self, keep_layout: bool | None = None) -> Program:
        program = load_program(
            self.source,
            self.language,
            self.entry,
            self.list_bound,
            defines=self.defines,
            keep_layout=keep_layout,
        )
        self.defines.refuse_unknown(start_of(self.source))
        return program

    def build(self, options: Options) -> Built:
        with keeping_calls(options.keep_calls):
            program = self.read(options.keep_layout)
        if not self.measure:
            drop_measurement(program)
        notation = program.input_notation and _Rereading(self, program.input_notation)
        program = replace(program, input_notation=notation, output_notation=None)
        with blaming(place := place_of(program)), collecting_advice(place) as advice:
            plain = self.read() if options.keep_layout else None
            loaded = Loaded(program, closing(program, self.input, self.measure), plain)
            circuit = loaded.compile(options)
        warnings = [each.render("warning") for each in (*program.warnings, *advice)]
        return Built(loaded, circuit, place, warnings)


class Built(NamedTuple):
    loaded: Loaded | _Sealed
    circuit: Circuit
    place: Span | None
    warnings: list[str]


@dataclass(frozen=True)
class Loaded:
    """A program that stays in its source dialect, whose own evaluator gives the outcomes."""

    program: Program
    closing: list[FixInput]
    plain: Program | None = None
    """If the layout is kept, the same file as it is read otherwise, with its result."""

    def __reduce__(self) -> tuple[object, ...]:
        parts = self.program, self.closing, self.plain
        if not is_deep():
            return Loaded, parts
        from ..support.transport import Channel

        return _Sealed, (Channel(is_host=False).encode(parts),)

    def compile(self, options: Options) -> Circuit:
        ctx, module = new_context(), self.program.module
        compilation = Compilation(ctx, module.clone())
        with keeping_calls(options.keep_calls):
            if options.keeps_calls:
                from .flat_rival import flat_if_better

                options = flat_if_better(ctx, module, options, self.closing)
            compilation.run_default(options, self.closing)
        return compilation.circuit("compiling")

    def outcomes(self, input: str | None, width: int, registers: bool) -> dict[str, float]:
        from .execution import outcomes

        if width and input is None:
            raise CompileError(None, f"the program takes {width} bits; give an input")
        if input and not width:
            raise CompileError(None, "the program is closed, so it takes no input")
        (fixed,) = self.closing or closing(self.program, input or "", True)
        if not self.closing:
            fixed.check(width)
        return outcomes(self.plain or self.program, parse_bits(fixed.bits), registers=registers)


@dataclass(frozen=True)
class _Sealed:
    """A `Loaded` from a child process. Only another child opens it, so the host copies no IR."""

    data: bytes

    def compile(self, options: Options) -> Circuit:
        return self._opened().compile(options)

    def outcomes(self, input: str | None, width: int, registers: bool) -> dict[str, float]:
        return self._opened().outcomes(input, width, registers)

    def _opened(self) -> Loaded:
        from ..support.transport import Channel

        if not is_deep():
            raise RecursionError("this program needed a child process before")
        return Loaded(*Channel(is_host=False).decode(self.data)[0])


class _Rereading:
    """A notation holds its frontend's whole state, so another process reads the source again."""

    def __init__(self, job: Job, notation: Notation | None = None) -> None:
        self._job, self._notation = job, notation

    def __reduce__(self) -> tuple[object, ...]:
        return _Rereading, (self._job,)

    def format(self, bits: int) -> str:
        return self._found().format(bits)

    def parse(self, source: SourceFile) -> int:
        return self._found().parse(source)

    def _found(self) -> Notation:
        self._notation = self._notation or self._job.read().input_notation
        assert self._notation is not None
        return self._notation
