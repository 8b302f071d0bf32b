"""
The paper's circuit representation language, which is what a program builds.

Two things differ, both so that branches can be shared. Conditions are nested blocks, and a gate
leaves its wires their labels, so that a wire has one label again when two branches meet.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from ...support.angles import Angle
from ..gate.circuit import Circuit
from .diagrams import Diagram, Diagrams, Pair, Variable
from .formulas import Test, names_in

Label = int

TERMINATE = "Term0"
"""The reverse of `Init0`. It ends a wire, and the run fails unless that is 0."""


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
    origin: str = field(compare=False)


@dataclass(frozen=True)
class Relabel:
    """Gives wires the labels that they have on another branch, all at once."""

    inputs: tuple[Label, ...]
    outputs: tuple[Label, ...]


class _Nested:
    @property
    def blocks(self) -> tuple[Block, ...]:
        raise NotImplementedError

    @cached_property
    def labels(self) -> frozenset[Label]:
        own = (self.control, *self.wires) if isinstance(self, Controlled) else ()
        return frozenset(own).union(*(labels_of(step) for block in self.blocks for step in block))

    @cached_property
    def names(self) -> frozenset[str]:
        own = names_in(self.test) if isinstance(self, When) else ()
        return frozenset(own).union(*(names_read(step) for block in self.blocks for step in block))


@dataclass(frozen=True)
class When(_Nested):
    test: Test
    zero: Block
    one: Block

    @property
    def blocks(self) -> tuple[Block, ...]:
        return self.zero, self.one


@dataclass(frozen=True)
class Controlled(_Nested):
    """The body measures nothing. It takes `wires` and gives them, and ends any others it makes."""

    control: Label
    wires: tuple[Label, ...]
    body: Block

    @property
    def blocks(self) -> tuple[Block, ...]:
        return (self.body,)


@dataclass(frozen=True)
class Repeat(_Nested):
    """The body gives the labels that it takes. What it lifts is read only in the same pass."""

    times: int
    body: Block

    @property
    def blocks(self) -> tuple[Block, ...]:
        return (self.body,)


Step = Apply | Lift | Relabel | When | Controlled | Repeat
Block = tuple[Step, ...]


@dataclass(frozen=True)
class BuiltCircuit:
    inputs: Sequence[str]
    """The type of each input. Their labels count from 0."""
    steps: Sequence[Step]
    result: Diagram
    """The lifted M-value that names the outputs."""
    width: int
    """The most outputs on any branch."""
    variables: Mapping[Variable, Test]
    """How the steps ask for each variable of `result`. Branches may share a name."""
    register: Sequence[str]
    """The lifted variables that are not hidden, in the order in which they are first lifted."""
    labels: int
    """No label is as high."""


def labels_of(step: Step) -> Iterable[Label]:
    if isinstance(step, _Nested):
        return step.labels
    return (step.label,) if isinstance(step, Lift) else step.inputs + step.outputs


def names_read(step: Step) -> frozenset[str]:
    """The lifted variables that it branches on, at any depth."""
    return step.names if isinstance(step, _Nested) else frozenset()


def walk(steps: Iterable[Step]) -> Iterator[Step]:
    """Every step at any depth, a 0 branch before its 1 branch."""
    pending = [iter(steps)]
    while pending:
        for step in pending[-1]:
            yield step
            if isinstance(step, _Nested):
                pending += map(iter, reversed(step.blocks))
                break
        else:
            pending.pop()


def with_blocks(step: Step, change: Callable[[Block], Iterable[Step]]) -> Step:
    if isinstance(step, When):
        return When(step.test, tuple(change(step.zero)), tuple(change(step.one)))
    if isinstance(step, Controlled | Repeat):
        return replace(step, body=tuple(change(step.body)))
    return step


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
        if isinstance(step, Lift):
            step = replace(step, label=names.get(step.label, step.label))
        elif isinstance(step, Apply | Relabel):
            step = replace(step, inputs=rename(step.inputs), outputs=rename(step.outputs))
        elif isinstance(step, Controlled):
            step = Controlled(names.get(step.control, step.control), rename(step.wires), step.body)
        result.append(with_blocks(step, lambda block: relabelled(block, names)))
    return result


def renamed_value(diagrams: Diagrams, value: Diagram, names: Mapping[Label, Label]) -> Diagram:
    done: dict[Diagram, Diagram] = {}

    def rename(part: Diagram) -> Diagram:
        if isinstance(part, Wire):
            return diagrams.make(Wire, names.get(part.label, part.label))
        if isinstance(part, Pair) and part not in done:
            done[part] = diagrams.pair(rename(part.left), rename(part.right))
        return done.get(part, part)

    return rename(value)
