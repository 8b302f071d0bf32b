"""The circuit that a Proto-Quipper-K program builds, in its paper's notation."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import IO

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.utils.target import Target

from ..dialects.common import span_of
from ..dialects.gate.entry import find_entry
from ..dialects.pqk.building import build_circuit
from ..dialects.pqk.crl import (
    Apply,
    BuiltCircuit,
    Controlled,
    Label,
    Lift,
    Relabel,
    Repeat,
    Step,
    When,
    Wire,
)
from ..dialects.pqk.diagrams import Diagram, Node, Pair
from ..dialects.pqk.formulas import Test, spell_test
from ..dialects.pqk.ops import Definition
from ..support.angles import format_radians
from ..support.errors import CompileError
from ..support.limits import Limit
from ..support.room import with_room


@dataclass(frozen=True)
class CrlTarget(Target):
    """The circuit representation language of Proto-Quipper-K."""

    name = "crl"

    def emit(self, ctx: Context, module: ModuleOp, output: IO[str]) -> None:
        entry = find_entry(module)
        if not isinstance(entry, Definition) or entry.private:
            message = "the crl target prints a Proto-Quipper-K program that no pass has lowered"
            raise CompileError(span_of(entry), message)
        output.write(with_room(partial(_render, entry)))


def _render(entry: Definition) -> str:
    circuit = build_circuit(entry)
    inputs = ", ".join(f"l{label} : {kind}" for label, kind in enumerate(circuit.inputs))
    lines = [f"input({inputs})", *_lines(circuit.steps, ())]
    return ";\n".join(lines) + f"\n-- output {_value(circuit)}\n"


def _lines(steps: Iterable[Step], assignment: tuple[str, ...], controls: str = "") -> list[str]:
    lines: list[str] = []
    condition = (f"({', '.join(assignment)}) ? " if assignment else "") + controls
    for step in steps:
        match step:
            case When(test, zero, one):
                for value, arm in enumerate((zero, one)):
                    lines += _lines(arm, (*assignment, f"{_test(test)} = {value}"), controls)
            case Controlled(control, _, body):
                lines += _lines(body, assignment, f"{controls}control(l{control}) ")
            case Repeat(times, body):
                inner = ";\n".join(_lines(body, assignment, controls)).replace("\n", "\n  ")
                lines.append(f"repeat[{times}] {{\n  {inner}\n}}")
            case Lift(label, variable):
                lines.append(f"{condition}lift(l{label}) => {_name(variable)}")
            case Relabel(inputs, outputs):
                lines.append(f"{condition}Id({_labels(inputs)}) -> {_tuple(outputs)}")
            case Apply(operator, inputs, outputs):
                angle = "" if operator.angle is None else f"({format_radians(operator.angle)})"
                gate = f"{_name(operator.name)}{angle}({_labels(inputs)})"
                lines.append(f"{condition}{gate} -> {_tuple(outputs)}")
    return lines


def _test(test: Test) -> str:
    return _name(test) if isinstance(test, str) else f"({spell_test(test, _name)})"


def _name(text: str) -> str:
    """Hand-written IR may name things anything."""
    return text if all(char.isalnum() or char in "_'.[], -" for char in text) else ascii(text)


def _labels(labels: Sequence[Label]) -> str:
    return ", ".join(f"l{label}" for label in labels) or "*"


def _tuple(labels: Sequence[Label]) -> str:
    return f"({_labels(labels)})" if len(labels) > 1 else _labels(labels)


def _value(circuit: BuiltCircuit) -> str:
    most = Limit.GATES.most

    def pieces() -> Iterator[str]:
        pending: list[Diagram | str] = [circuit.result]
        for _ in range(most):
            match part := pending.pop():
                case Node():
                    yield _test(circuit.variables[part.first])
                    pending += "}", part.one, "}{", part.zero, "{"
                case Pair():
                    pending += ")", part.right, ", ", part.left, "("
                case Wire(label):
                    yield f"l{label}"
                case _:
                    yield part if isinstance(part, str) else "*"
            if not pending:
                return
        raise Limit.GATES.exceeded()

    return "".join(pieces())
