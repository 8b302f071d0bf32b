"""From what a run of `rig` code did to a circuit, in which each wire has a lifetime."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from itertools import count, groupby
from typing import NamedTuple

from ....dialects.gate.circuit import (
    Alloc,
    Circuit,
    Conjugate,
    Control,
    Controlled,
    Fate,
    Release,
    Step,
    Wire,
    inverse,
    is_unitary,
    may_fail,
    wire_of,
)
from ....dialects.gate.subcircuits import Call, Definition, Repeat, looped
from .branching import controlled
from .hoisting import steps_of, touched_by, units_of
from .idleness import ungrouped


class Body(NamedTuple):
    """Its steps allocate and release only scratch wires."""

    steps: Sequence[Step]
    inputs: tuple[Wire, ...]
    outputs: tuple[Wire, ...]
    flags: Sequence[Wire]
    garbage: Sequence[Wire]
    is_clean: bool
    """Whether the wires that it leaves as zero are so in every run, unless it has flags."""


class Bodies:
    """
    Makes circuits and definitions.

    A `gate.control` must be unitary. So a call that may fail or discard is taken out of it, and
    gets a definition of its own that has the controls inside.
    """

    def __init__(self) -> None:
        self._bodies: dict[Definition, Body] = {}
        self._controlled: dict[tuple[Definition, tuple[bool, ...]], Definition] = {}

    def circuit(self, body: Body) -> Circuit:
        steps = ungrouped(body.steps)
        steps = self._legal(steps, ()) if self._bodies else steps
        # In a run that fails, wires that should be zero need not be, so they cannot pass as clean.
        usual = Fate.ZERO if not body.flags else Fate.DISCARD if body.garbage else Fate.FLAG
        fates = dict.fromkeys(body.garbage, Fate.DISCARD) | dict.fromkeys(body.flags, Fate.FLAG)
        is_clean = body.is_clean and not (self._bodies and any(map(may_fail, steps)))
        steps = _with_lifetimes(steps, body.inputs, body.outputs, fates, usual)
        return Circuit(body.inputs, steps, body.outputs, clean_releases=is_clean)

    def definition(self, name: str, body: Body) -> Definition:
        """An output that is no input goes to a further wire."""
        place, new = {wire: k for k, wire in enumerate(body.inputs)}, count(len(body.inputs))
        places = tuple([place[wire] if wire in place else next(new) for wire in body.outputs])
        definition = Definition(name, self.circuit(body), places)
        self._bodies[definition] = body
        return definition

    def _legal(self, steps: Sequence[Step], controls: tuple[Control, ...]) -> list[Step]:
        legal: list[Step] = []
        for are_unitary, group in groupby(units_of(steps), is_unitary):
            run = steps_of(list(group))
            if are_unitary:
                legal += controlled(controls, run)
            else:
                legal += [each for step in run for each in self._opened(step, controls)]
        return legal

    def _opened(self, step: Step, controls: tuple[Control, ...]) -> Sequence[Step]:
        match step:
            case Alloc() | Release():
                return [step]
            case _ if is_unitary([step]):
                return controlled(controls, [step])
            case Controlled(inner, body):
                return self._legal(body, controls + inner)
            case Conjugate(compute, action):
                return [*compute, *self._legal(action, controls), *inverse(compute)]
            case Repeat(definition, wires) if controls:
                once = definition.on(wires, count(), count(), "")
                return [looped(self._legal(once, controls), step.times)]
            case Call(definition, wires) if controls:
                variant = self._under(definition, tuple([control >= 0 for control in controls]))
                return [Call(variant, (*wires, *map(wire_of, controls)), origin=step.origin)]
            case _:
                return [step]

    def _under(self, definition: Definition, values: tuple[bool, ...]) -> Definition:
        if (definition, values) not in self._controlled:
            body = self._bodies[definition]
            used = touched_by(units_of(body.steps)).union(body.inputs, body.flags, body.garbage)
            first = max(used, default=-1) + 1
            wires = range(first, first + len(values))
            controls = tuple([w if value else ~w for w, value in zip(wires, values, strict=True)])
            inputs, steps = (*body.inputs, *wires), self._legal(body.steps, controls)
            body = body._replace(steps=steps, inputs=inputs, outputs=inputs)
            name = f"{definition.name}_controlled"
            self._controlled[definition, values] = self.definition(name, body)
        return self._controlled[definition, values]


def _with_lifetimes(
    steps: Sequence[Step],
    inputs: tuple[Wire, ...],
    outputs: tuple[Wire, ...],
    fates: Mapping[Wire, Fate],
    usual: Fate,
) -> list[Step]:
    """Allocates each wire just before its first use, and releases it just after its last."""
    units = units_of(steps)
    wires = [sorted(touched_by([unit])) for unit in units]
    last_use = {wire: index for index, used in enumerate(wires) for wire in used}
    allocated, kept = set(inputs), set(outputs)
    unused = [wire for wire in inputs if wire not in last_use and wire not in kept]
    result: list[Step] = [Release(wire, fates.get(wire, usual)) for wire in unused]
    for index, (unit, used) in enumerate(zip(units, wires, strict=True)):
        result += [Alloc(wire) for wire in used if wire not in allocated]
        allocated.update(used)
        result += unit
        ending = [wire for wire in used if last_use[wire] == index and wire not in kept]
        result += [Release(wire, fates.get(wire, usual)) for wire in ending]
    return result + [Alloc(wire) for wire in outputs if wire not in allocated]
