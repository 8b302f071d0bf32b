"""Pass pipelines as text, and the default ones."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeVar, get_args, get_type_hints

from xdsl.dialects.builtin import ModuleOp
from xdsl.passes import ModulePass
from xdsl.utils.arg_spec import ArgSpec, ArgSpecConvertible, ParameterType, parse_pipeline
from xdsl.utils.exceptions import ArgSpecParseError

from ..backends.platforms import PLATFORMS, QISKIT, Platform, platform_fault
from ..dialects.angles import format_float
from ..passes import load_pass
from ..passes.base import Pipeline
from ..passes.gate.fix_input import FixInput
from ..passes.lower_to_gate import STAGES, LowerToGate
from ..support.errors import did_you_mean
from ..synthesis.costs import OBJECTIVES, usual_objective
from ..synthesis.structure.inlining import INLINE_BELOW, least_paired_size
from .nesting import Nested
from .universe import UNIVERSE, installed, new_context

GATE_SETS = ("native", "cx", "clifford+t")


SHORT = 100
"""The most gates and ANDs of a short program, before synthesis."""

Configurable = TypeVar("Configurable", bound=ArgSpecConvertible)

_KEPT = r'("(?:[^"\\]|\\.)*"|\[[^\]]*\])'
"""Strings, and the pipelines that xDSL hands to `mlir-opt`."""


class UsageError(ValueError):
    """A fault in the options, as opposed to the program."""


@dataclass(frozen=True)
class Options:
    """What shapes the default pipeline."""

    level: int = 2
    gate_set: str = "native"
    precision: float | None = None
    max_qubits: int | None = None
    dynamic: bool = False
    qir_profile: str | None = None
    """If the target is QIR."""
    optimize_for: str | None = None
    no_reset: bool = False
    platform: str | None = None
    is_qasm2: bool = False
    """Whether the target is OpenQASM 2, which has no modifier for controls."""
    keep_layout: bool = False
    keep_calls: bool = False
    inline_below: int = INLINE_BELOW
    gadgets: bool = False
    """Whether `reduce-t-count` may measure. Only `rival_without_ands` sets it."""

    def __post_init__(self) -> None:
        if self.level not in (0, 1, 2):
            raise UsageError(f"the optimisation level is 0, 1 or 2, not {self.level}")
        if self.gate_set not in GATE_SETS:
            raise UsageError(f"the gate set is one of {', '.join(GATE_SETS)}, not {self.gate_set}")
        if self.optimize_for not in (None, *OBJECTIVES):
            choices = ", ".join(OBJECTIVES)
            raise UsageError(f"the objective is one of {choices}, not {self.optimize_for}")
        if fault := platform_fault(self.platform):
            raise UsageError(fault)
        if self.keep_calls and self.keep_layout:
            raise UsageError("--keep-calls does not go with --keep-layout")
        if self.inline_below < 0:
            raise UsageError(f"the size to inline below cannot be {self.inline_below}")
        if self.precision is not None and not 0 < self.precision < 1:
            raise UsageError(f"the precision must lie between 0 and 1, not {self.precision}")
        if self.keep_layout and (self.dynamic or self.optimize_for or self.max_qubits is not None):
            others = "--dynamic, --optimize-for or --max-qubits"
            raise UsageError(f"--keep-layout moves no qubit, so it does not go with {others}")

    def whole(self, closing: Sequence[ModulePass]) -> list[ModulePass]:
        """The default pipeline."""
        if self.keep_layout:
            return self.in_place(closing)
        lowering = for_any_language([self.lowering()])
        synthesis = {each.name: each for each in self.synthesis(self.max_qubits)}
        tuned = [synthesis.get(each.name, each) for each in lowering]
        return [*tuned, *closing, *self.optimization(), *self.decomposition(), *self.layering()]

    def in_place(self, closing: Sequence[ModulePass]) -> list[ModulePass]:
        """The default pipeline if the layout is kept."""
        gate_set = replace(self, is_qasm2=False)._written_gate_set
        routed = make_pass("optimize-routed", gate_set=gate_set, level=self.level)
        passes = [make_pass("fold-controls", ancillas=False), *closing, routed]
        if gate_set == "clifford+t":
            precision = {} if self.precision is None else {"precision": self.precision}
            passes.append(make_pass("rebase-to-clifford-t", **precision))
        return passes

    def lowering(self) -> LowerToGate:
        return LowerToGate(self.keeps_calls, self.inline_below)

    def synthesis(self, max_qubits: int | None) -> tuple[ModulePass, ...]:
        shared = {"objective": self.objective, "max_qubits": max_qubits}
        rotations = self._written_gate_set == "cx" and self.objective != "t"
        return (
            make_pass("simplify-logic", objective=self.objective),
            make_pass("find-tables"),
            make_pass("synthesize-tables", **shared, rotations=rotations and self.decomposes),
            make_pass(
                "synthesize-logic", **shared, dynamic=self._measures_early and self.decomposes
            ),
        )

    def optimization(self) -> Iterator[ModulePass]:
        """The default passes from flat gates on, short of the gate set."""
        if self.qir_profile == "base":
            yield make_pass("defer-measurements")
        if self.no_reset or self._platform.no_reset:
            yield make_pass("remove-resets")
        if self.level:
            yield from self._merging_rounds()
            yield make_pass(
                "optimize",
                level=self.level,
                dynamic=self._measures_early,
                keep_calls=self.keeps_calls,
            )

    def _merging_rounds(self) -> Iterator[ModulePass]:
        if self.keeps_calls and self.level:
            yield make_pass("merge-rounds", below=least_paired_size(self.inline_below))

    def decomposition(self) -> Iterator[ModulePass]:
        if self.decomposes:
            precision = {} if self.precision is None else {"precision": self.precision}
            yield make_pass(
                "decompose",
                gate_set=self._written_gate_set,
                level=self.level,
                max_qubits=self.max_qubits,
                dynamic=self._measures_early,
                objective=self.objective if self.compares_pipelines else None,
                keep_calls=self.keeps_calls,
                gadgets=self.gadgets,
                **precision,
            )
            if self._written_gate_set == "cx":
                yield from self._merging_rounds()

    def layering(self) -> Iterator[ModulePass]:
        """The last passes, if depth is the objective."""
        if self.objective == "depth":
            if self.level:
                yield make_pass("balance-fan-outs", max_qubits=self.max_qubits)
            yield make_pass("schedule-layers", max_qubits=self.max_qubits)

    @property
    def keeps_calls(self) -> bool:
        """QIR's base profile has neither calls nor loops, and must see every measurement."""
        return self.keep_calls and self.qir_profile != "base"

    @property
    def objective(self) -> str:
        """What to minimise first."""
        return self.optimize_for or self.usual_objective

    @property
    def usual_objective(self) -> str:
        return usual_objective(self.gate_set)

    @property
    def compares_pipelines(self) -> bool:
        """The passes are tuned for the gate set's own objective, so that needs no search."""
        return self.objective != self.usual_objective

    @property
    def tries_narrower(self) -> bool:
        """Whether a short program without a limit is also compiled within ever smaller ones."""
        return self.gate_set == "cx" and self.level == 2

    @property
    def rival_without_ands(self) -> Options | None:
        """Measuring ANDs hides their T gates from `reduce-t-count`, which may save more."""
        saves_t = self.objective == "t" and self.level == 2 and self.decomposes_toffolis
        return (
            replace(self, dynamic=False, gadgets=True) if saves_t and self._measures_early else None
        )

    @property
    def _measures_early(self) -> bool:
        return self.dynamic and self.qir_profile != "base"

    @property
    def decomposes(self) -> bool:
        return self._written_gate_set != "native"

    @property
    def may_decompose_in_pieces(self) -> bool:
        """T gates cancel over any distance, and a measurement needs a bit."""
        return self._written_gate_set == "cx" and not self._measures_early

    @property
    def decomposes_toffolis(self) -> bool:
        return self._written_gate_set in ("cx", "clifford+t")

    @property
    def _written_gate_set(self) -> str:
        """The user's if that is not `native`, and else the largest that the output can hold."""
        of_format = "qir" if self.qir_profile or self.is_qasm2 else "native"
        wanted = self.gate_set, self._platform.gate_set
        return next((each for each in wanted if each != "native"), of_format)

    @property
    def _platform(self) -> Platform:
        return PLATFORMS[self.platform or QISKIT]


def for_any_language(passes: Iterable[ModulePass]) -> Iterator[ModulePass]:
    """The individual passes, where there is no program to tell which are needed."""
    for each in passes:
        if isinstance(each, LowerToGate):
            yield from each.stages([name for name, _ in STAGES])
            yield make_pass("fold-controls")
        else:
            yield from each.members(ModuleOp([])) if isinstance(each, Pipeline) else [each]


def make_pass(name: str, **options: Any) -> ModulePass:
    return load_pass(name)(**options)


def parse_specs(text: str) -> list[ArgSpec]:
    """Such as `a, b{k=v}`."""
    text = re.sub(rf"{_KEPT}|\s*([,{{=])\s*|\s*(}})", lambda found: "".join(found.groups("")), text)
    # xDSL would drop the zeros of `bits=01`, and refuse `gate-set=clifford+t` and `phi=pi/6`.
    text = re.sub(
        rf"{_KEPT}|(?<==)(0\d+(?=[\s}}])|[^\s,}}\"]*[+@/*][^\s,}}\"]*)",
        lambda found: found[1] or f'"{found[2]}"',
        text.strip(),
    )
    try:
        return list(parse_pipeline(text))
    except ArgSpecParseError as error:
        raise UsageError(
            str(error).rstrip().replace("Error parsing pass pipeline specification", "cannot parse")
        ) from None


def configured(
    spec: ArgSpec, table: Mapping[str, Callable[[], type[Configurable]]], noun: str
) -> Configurable:
    """The pass, target or language that `spec` names, with its options."""
    if spec.name not in table:
        hint = did_you_mean(spec.name, table) or "; --help lists them"
        raise UsageError(f"there is no {noun} {spec.name}{hint}")
    chosen = table[spec.name]()
    try:
        hints = get_type_hints(chosen) if spec.parameters else {}
        parameters = {
            key: tuple(_as_type(value, hints.get(key)) for value in values)
            for key, values in spec.normalize_parameter_names().parameters.items()
        }
        return chosen.from_spec(ArgSpec(spec.name, parameters))
    except ValueError as error:
        raise UsageError(f"in the options of {spec.name}: {error}") from None


def _as_type(value: ParameterType, hint: Any) -> ParameterType:
    allowed = get_args(hint) or (hint,)
    if type(value) in allowed or isinstance(value, bool):
        return value
    if float in allowed:
        return float(value)
    if int in allowed and isinstance(value, str) and value.isdecimal():
        return int(value)
    return str(value) if str in allowed else value


def parse_passes(text: str) -> list[ModulePass]:
    """Either `a,b{k=v}`, or nested as in `builtin.module(a, func.func(b{k=v}))`."""
    groups: list[tuple[str, list[ModulePass]]] = [("", [])]
    start = 0
    for found in re.finditer(rf"{_KEPT}|([\w.-]*)\s*\(|(\))|\Z", text):
        if found[1]:
            continue
        groups[-1][1].extend(_flat_passes(text[start : found.start()].strip().strip(",")))
        start = found.end()
        if found[2] is not None:
            groups.append((found[2], []))
        elif bool(found[3]) != (len(groups) > 1):
            raise UsageError("the brackets of the pipeline do not match")
        elif found[3]:
            anchor, passes = groups.pop()
            groups[-1][1].extend(passes if anchor == ModuleOp.name else [_nested(anchor, passes)])
    return groups[0][1]


def _flat_passes(text: str) -> list[ModulePass]:
    specs = parse_specs(text)
    is_ours = all(spec.name in UNIVERSE.all_passes for spec in specs)
    table = (UNIVERSE if is_ours else installed()).all_passes
    return [configured(spec, table, "pass") for spec in specs]


def _nested(anchor: str, passes: Sequence[ModulePass]) -> Nested:
    kind = new_context().get_optional_op(anchor) if "." in anchor else None
    if kind is None or "sym_name" not in dir(kind):
        raise UsageError(f"passes nest in builtin.module or in a function, not in {anchor!r}")
    if any(isinstance(each, FixInput) for each in passes):
        raise UsageError(f"fix-input closes the module's entry, so it cannot be nested in {anchor}")
    return Nested(anchor, tuple(passes))


def format_passes(passes: Iterable[ModulePass]) -> str:
    """In the spelling that `qopt` takes, and `xdsl-opt` too if none is nested."""
    return ",".join(
        f"{each.anchor}({format_passes(each.passes)})"
        if isinstance(each, Nested)
        else _format_spec(each.spec())
        for each in passes
    )


def _format_spec(spec: ArgSpec) -> str:
    options = [
        key.replace("_", "-") + ("=" if values else "") + ",".join(map(_format_value, values))
        for key, values in spec.parameters.items()
    ]
    return spec.name + (f"{{{' '.join(options)}}}" if options else "")


def _format_value(value: ParameterType) -> str:
    if isinstance(value, float):
        text = format_float(value)
        return text if "." in text else f"{text}.0"
    if isinstance(value, str):
        is_word = re.fullmatch(r"[a-z][a-z0-9-]*", value) and value not in ("true", "false")
        return value if is_word else '"' + re.sub(r'["\\]', r"\\\g<0>", value) + '"'
    return str(value).lower()
