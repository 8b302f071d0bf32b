"""
The paper's circuit representation language, which is what a program builds.

Two things differ, both so that branches can be shared. Conditions are nested blocks, and a gate
leaves its wires their labels, so that a wire has one label again when two branches meet.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...support.angles import Angle
from ..gate.circuit import Circuit
from .diagrams import Diagram, Pair, Variable

Label = int


@dataclass(frozen=True, eq=False)
class Wire(Diagram):
    """A label as a value. M-values are these, `UNIT` and pairs."""

    label: Label


@dataclass(frozen=True, eq=False)
class Operator(Diagram):
    """A built-in circuit, or an imported one."""

    name: str
    angle: Angle | None = None
    imported: Circuit | None = None


@dataclass(frozen=True)
class Apply:
    """Labels that are only inputs end here, and those that are only outputs begin."""

    operator: Operator
    inputs: tuple[Label, ...]
    outputs: tuple[Label, ...]
    origin: str = field(compare=False)


@dataclass(frozen=True)
class Lift:
    label: Label
    variable: str


@dataclass(frozen=True)
class Relabel:
    """Gives wires the labels that they have on another branch, all at once."""

    inputs: tuple[Label, ...]
    outputs: tuple[Label, ...]


@dataclass(frozen=True)
class When:
    variable: str
    zero: tuple[Step, ...]
    one: tuple[Step, ...]

    @cached_property
    def labels(self) -> frozenset[Label]:
        return frozenset(label for step in self.zero + self.one for label in labels_of(step))


Step = Apply | Lift | Relabel | When


@dataclass(frozen=True)
class BuiltCircuit:
    inputs: Sequence[str]
    """The type of each input. Their labels count from 0."""
    steps: Sequence[Step]
    result: Diagram
    """The lifted M-value that names the outputs."""
    width: int
    """The most outputs on any branch."""
    variables: Mapping[Variable, str]
    """The name in the steps of each variable of `result`. Branches may share a name."""
    labels: int
    """No label is as high."""


def labels_of(step: Step) -> Iterable[Label]:
    if isinstance(step, When):
        return step.labels
    return (step.label,) if isinstance(step, Lift) else step.inputs + step.outputs


def labels_in(value: Diagram) -> list[Label]:
    """From left to right. Those that depend on a lifted variable are left out."""
    found: list[Label] = []
    pending, empty = [value], set[Diagram]()
    while pending:
        part = pending.pop()
        if isinstance(part, Wire):
            found.append(part.label)
        elif isinstance(part, Pair) and part not in empty:
            # Wires are linear, so a pair that is met again holds none.
            empty.add(part)
            pending += part.right, part.left
    return found


def relabelled(steps: Iterable[Step], names: Mapping[Label, Label]) -> list[Step]:
    def rename(labels: tuple[Label, ...]) -> tuple[Label, ...]:
        return tuple([names.get(label, label) for label in labels])

    result: list[Step] = []
    for step in steps:
        if isinstance(step, When):
            zero, one = (tuple(relabelled(arm, names)) for arm in (step.zero, step.one))
            result.append(When(step.variable, zero, one))
        elif isinstance(step, Lift):
            result.append(Lift(names.get(step.label, step.label), step.variable))
        else:
            result.append(replace(step, inputs=rename(step.inputs), outputs=rename(step.outputs)))
    return result
