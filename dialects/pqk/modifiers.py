"""What `control`, `reverse` and `repeat` make of the steps that their circuit builds."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count

from xdsl.ir import Operation

from ..common import refuse
from ..gate.circuit import inverse, is_unitary
from ..gate.in_place import in_place
from .crl import (
    TERMINATE,
    Apply,
    Controlled,
    Lift,
    Operator,
    Relabel,
    Repeat,
    Step,
    Wire,
    labels_in,
    relabelled,
    renamed_value,
    walk,
    with_blocks,
)
from .diagrams import Diagram, Diagrams, Pair
from .workbench import Workbench

Run = Callable[[Diagram], Diagram]
"""Appends the circuit to wires, and gives its result."""

_UNDOES = {"S": "Sdg", "T": "Tdg", "Init0": TERMINATE}
_INVERSES = _UNDOES | {after: before for before, after in _UNDOES.items()}


def apply_controlled(bench: Workbench, op: Operation, run: Run, wires: Diagram) -> Diagram:
    assert isinstance(wires, Pair)
    assert isinstance(wires.left, Wire)
    steps = _in_place(bench, run, wires.right)
    _require_unitary(bench, op, steps, "controlled")
    if steps:
        bench.steps.append(Controlled(wires.left.label, tuple(labels_in(wires.right)), steps))
    return wires


def apply_repeated(bench: Workbench, times: int, run: Run, wires: Diagram) -> Diagram:
    before = bench.gates
    if times and (steps := _in_place(bench, run, wires)):
        if not bench.keeps_loops:
            bench.count_gates((times - 1) * max(bench.gates - before, 1))
        bench.steps.append(Repeat(times, steps))
    return wires


def apply_reversed(
    bench: Workbench, op: Operation, takes: Diagram, run: Run, wires: Diagram
) -> Diagram:
    """`takes` is the type of the circuit's input, and so of its reverse's output."""
    start = bench.fill(takes, (bench.new_label() for _ in count()))
    steps, result = bench.aside(lambda: run(start))
    _require_unitary(bench, op, steps, "reversed")

    def append(end: Diagram) -> Diagram:
        names = dict(zip(labels_in(end), labels_in(wires), strict=True))
        bench.steps += relabelled(_inverse(bench.types, steps), names)
        return renamed_value(bench.types, start, names)

    return bench.split(result, append, deep=True)


def _in_place(bench: Workbench, run: Run, wires: Diagram) -> tuple[Step, ...]:
    """The circuit's steps, and those that give its outputs the labels of its inputs."""

    def go_home(result: Diagram) -> Diagram:
        places = zip(labels_in(result), labels_in(wires), strict=True)
        if moves := {held: home for held, home in places if held != home}:
            bench.steps.append(Relabel(tuple(moves), tuple(moves.values())))
        return wires

    steps, _ = bench.aside(lambda: bench.split(run(wires), go_home, deep=True))
    return tuple(steps)


def _require_unitary(bench: Workbench, op: Operation, steps: Iterable[Step], what: str) -> None:
    for step in walk(steps):
        bench.types.spend()
        if fault := _what_is_lost(step):
            refuse(op, f"this circuit cannot be {what}, since it {fault}")


def _what_is_lost(step: Step) -> str | None:
    if isinstance(step, Lift):
        return "lifts a bit"
    if not isinstance(step, Apply):
        return None
    name, imported = step.operator.name, step.operator.imported
    if imported is None:
        return {"Meas": "measures a qubit", "Discard": "discards a bit"}.get(name)
    if len(step.inputs) != len(step.outputs) or not is_unitary(imported.steps):
        return f"applies {name}, which is not unitary"
    return None


def _inverse(diagrams: Diagrams, steps: Sequence[Step]) -> list[Step]:
    def undo(step: Apply, name: str) -> Apply:
        angle = step.operator.angle
        operator = diagrams.make(Operator, name, angle and -angle)
        return Apply(operator, step.outputs, step.inputs, step.origin)

    undone: list[Step] = []
    for step in reversed(steps):
        match step:
            case Apply(Operator(name="Init1", imported=None)):
                undone += replace(undo(step, "X"), outputs=step.outputs), undo(step, TERMINATE)
            case Apply(Operator(name, imported=None)):
                undone.append(undo(step, _INVERSES.get(name, name)))
            case Apply(Operator(name, _, imported)) if imported is not None:
                circuit = in_place(imported)
                circuit = replace(circuit, steps=inverse(circuit.steps))
                undone.append(replace(step, operator=Operator(f"reverse {name}", None, circuit)))
            case Relabel(inputs, outputs):
                undone.append(Relabel(outputs, inputs))
            case _:
                undone.append(with_blocks(step, lambda block: _inverse(diagrams, block)))
    return undone
