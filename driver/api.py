"""The Python API."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypedDict, TypeVar, Unpack

from ..backends.base import CircuitTarget
from ..backends.platforms import platform_fault
from ..backends.stats import Statistics, statistics
from ..dialects.gate.circuit import Circuit, is_unitary
from ..frontends.defines import Defines
from ..support.advice import collecting_advice
from ..support.errors import CompileError, blaming
from ..support.limits import Limit, limits
from ..support.native import load_qiskit
from ..support.reals import read_real
from ..support.room import with_room
from ..support.source import SourceFile
from . import loading
from .jobs import Job
from .pipeline import Options, UsageError
from .tables import TARGETS, load

if TYPE_CHECKING:
    from qiskit.circuit import Gate, QuantumCircuit  # pyright: ignore[reportMissingTypeStubs]

Result = TypeVar("Result")


class Settings(TypedDict, total=False):
    """Each is the flag of `qopt` with the same name. `level` is `-O`."""

    entry: str | None
    input: str | None
    list_bound: int | None
    defines: Mapping[str, int | float | Fraction | str]
    """`-D`, such as `{"n": 5, "theta": "pi/4"}`."""
    measure: bool
    level: Literal[0, 1, 2]
    gate_set: Literal["native", "cx", "clifford+t"]
    optimize_for: Literal["cx", "t", "qubits", "depth"] | None
    precision: float | None
    max_qubits: int | None
    dynamic: bool
    no_reset: bool
    keep_layout: bool
    keep_calls: bool
    inline_below: int
    platform: Literal["qiskit", "qdk", "quantinuum", "braket"] | None
    qir_version: Literal[1, 2]
    limits: Mapping[str, int]
    """By name, such as `{"gates": 10**7}`."""


def compile_file(
    path: str | os.PathLike[str], language: str | None = None, **settings: Unpack[Settings]
) -> Compiled:
    """The extension tells the language, unless it is given. Raises CompileError."""
    return Compiled(lambda: loading.read_source(path), language, settings)


def compile_string(
    text: str, language: str, *, name: str = "<string>", **settings: Unpack[Settings]
) -> Compiled:
    """Errors blame the file `name`, and imports are relative to it. Raises CompileError."""
    return Compiled(lambda: SourceFile(name, text), language, settings)


class Compiled:
    """A compiled program. `compile_file` and `compile_string` make one."""

    def __init__(
        self, read: Callable[[], SourceFile], language: str | None, settings: Settings
    ) -> None:
        if unknown := [name for name in settings if name not in Settings.__annotations__]:
            raise TypeError(f"there is no setting {unknown[0]!r}")
        self._limits = {_limit(name): most for name, most in settings.get("limits", {}).items()}
        self._options = Options(
            settings.get("level", 2),
            settings.get("gate_set", "native"),
            settings.get("precision"),
            settings.get("max_qubits"),
            settings.get("dynamic", False),
            optimize_for=settings.get("optimize_for"),
            no_reset=settings.get("no_reset", False),
            platform=settings.get("platform"),
            keep_layout=settings.get("keep_layout", False),
            keep_calls=settings.get("keep_calls", False),
            inline_below=settings.get("inline_below", Options.inline_below),
        )
        self._qir_version = settings.get("qir_version", 2)
        if self._qir_version not in (1, 2):
            raise UsageError(f"the version of QIR is 1 or 2, not {self._qir_version}")
        with limits(self._limits):
            source, defines = read(), _defines(settings.get("defines", {}))
        job = Job(
            source,
            language,
            settings.get("entry"),
            settings.get("list_bound"),
            defines,
            settings.get("input"),
            settings.get("measure", True),
        )
        self._place = loading.start_of(source)
        built = self._run(job.build, self._options)
        self._loaded, self._circuit, self._place, self.warnings = built

    @property
    def inputs(self) -> int:
        """How many of the first qubits hold the input. A closed program has none."""
        return len(self._circuit.inputs)

    @property
    def outputs(self) -> int:
        """How many bits the result has."""
        return len(self._circuit.outputs)

    def qasm(self) -> str:
        """OpenQASM 3."""
        return self._render("qasm3", self._circuit, platform=self._platform_for("qasm3"))

    def qasm2(self) -> str:
        self._platform_for("qasm2")
        circuit = self._run(self._loaded.compile, replace(self._options, is_qasm2=True))
        return self._render("qasm2", circuit)

    def qir(self, profile: Literal["auto", "base", "adaptive"] = "auto") -> str:
        platform, version = self._platform_for("qir"), self._qir_version
        circuit = self._run(self._loaded.compile, replace(self._options, qir_profile=profile))
        return self._render("qir", circuit, profile=profile, version=version, platform=platform)

    def text(self, width: int = 100) -> str:
        """A drawing, folded at so many characters."""
        return self._render("text", self._circuit, width=width)

    def svg(self, width: int = 1200) -> str:
        """A drawing, folded at so many pixels."""
        return self._render("svg", self._circuit, width=width)

    def flame(self, width: int = 1200) -> str:
        """The call tree as an SVG flame graph."""
        return self._render("flame", self._circuit, width=width)

    def stats(self) -> Statistics:
        return self._run(statistics, self._circuit)

    def outcomes(self, input: str | None = None, *, registers: bool = False) -> dict[str, float]:
        """
        Exact chances by bit string, bit 0 first, and of `"error"`. An operator needs `input`.

        With `registers`, each key goes on with the classical registers, as in `"01 lifted=1"`.
        """
        return self._run(self._loaded.outcomes, input, self.inputs, registers)

    def qiskit(self) -> QuantumCircuit:
        """The circuit with its registers, whatever the platform."""
        load_qiskit()
        from qiskit_qasm3_import import parse

        return self._run(parse, self._render("qasm3", self._circuit))

    def gate(self, name: str = "qopt") -> Gate:
        """
        The operator with its exact phase, to append or to control.

        Its qubits after the first `inputs` must be |0>, and those after `outputs` end as |0>.
        """
        if self._circuit.measured or not is_unitary(self._circuit.steps):
            problem = "a program that measures, discards or can fail is not a gate; use qiskit()"
            raise CompileError(self._place, problem)
        circuit = self.qiskit()
        circuit.name = name
        return circuit.to_gate()  # pyright: ignore[reportUnknownMemberType]

    def _platform_for(self, target: str) -> str | None:
        if fault := platform_fault(self._options.platform, target):
            raise UsageError(fault)
        return self._options.platform

    def _render(self, name: str, circuit: Circuit, **options: Any) -> str:
        target: CircuitTarget = load(TARGETS[name])(**options)
        return self._run(target.render, self._run(target.prepared, circuit))

    def _run(self, work: Callable[..., Result], *arguments: object) -> Result:
        # The first compilation has kept its warnings, and later ones would repeat them.
        with limits(self._limits), blaming(self._place), collecting_advice(None):
            return with_room(partial(work, *arguments))


def _defines(values: Mapping[str, object]) -> Defines:
    texts = {name: str(int(v) if isinstance(v, bool) else v) for name, v in values.items()}
    try:
        return Defines({name: read_real(text) for name, text in texts.items()})
    except CompileError as error:
        raise UsageError(f"in the setting defines: {error.message}") from None


def _limit(name: str) -> Limit:
    key = name.upper().replace("-", "_")
    if key not in Limit.__members__:
        raise UsageError(f"the limits are {', '.join(Limit.__members__).lower()}, not {name}")
    return Limit[key]
