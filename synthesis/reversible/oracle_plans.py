"""One way to apply a graph to qubits: its gates, and what they will cost once decomposed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from ...dialects.gate.circuit import (
    Alloc,
    Conjugate,
    Control,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    wire_of,
)
from ..costs import flip_cost
from .in_place_evaluation import Role, Stage

Roles = Mapping[tuple[Role, int], int]
"""How many X gates there are of each role and number of controls."""

Action = Callable[[int, tuple[Control, ...]], Iterable[Step]]
"""The steps that apply an output where some controls hold."""

_INVERSE_ROLE = {Role.FROM_ZERO: Role.TO_ZERO, Role.TO_ZERO: Role.FROM_ZERO}


def with_uncomputation(roles: Roles) -> Counter[tuple[Role, int]]:
    both = Counter[tuple[Role, int]]()
    for (role, controls), gates in roles.items():
        both[role if role in _INVERSE_ROLE else Role.PAIRED, controls] += gates
        both[_INVERSE_ROLE.get(role, Role.PAIRED), controls] += gates
    return both


def _gate_cost(role: Role, controls: int, spare: float, dynamic: bool) -> tuple[int, int]:
    """CX and T gates, as in docs/gate-sets.md, with so many qubits to spare."""
    if controls < 2:
        return controls, 0
    is_relaxed = role is not Role.LONE
    temporary = controls - 1 - (role in _INVERSE_ROLE)
    if dynamic and spare >= temporary and (role, controls) != (Role.PAIRED, 2):
        is_computed = role is Role.FROM_ZERO
        return 4 * temporary + 1 + 2 * is_computed, 4 * (temporary + is_computed)
    cx = flip_cost(controls, is_relaxed)
    if controls > 2 + (is_relaxed and not dynamic) and spare < 1:
        cx *= 2
    return cx, 4 * cx // 3 - (not is_relaxed)


@dataclass(frozen=True, eq=False)
class Plan:
    """Wire k is input k, and the others start as zero."""

    stages: Sequence[Stage]
    roles: Roles
    wires: range
    """Those that are not inputs."""
    results: Sequence[Wire] | None = None
    """The wires that end as new outputs. With None, each stage is undone after the later ones."""
    could_share_more: bool = False
    """Whether further products could go in place, at the price of some CX gates."""

    @property
    def ancillas(self) -> int:
        return len(self.wires) - len(self.results or ())

    def cost(self, room: float, dynamic: bool) -> tuple[int, int]:
        """CX and T gates, with room for so many ancillas."""
        cx = t = 0
        for (role, controls), gates in self.roles.items():
            each = _gate_cost(role, controls, room - self.ancillas, dynamic)
            cx, t = cx + gates * each[0], t + gates * each[1]
        return cx, t

    @cached_property
    def depth(self) -> int:
        """About the layers of CX gates."""
        layers = Counter[int | tuple[int]]()
        for compute, actions in self.stages:
            for target, controls in (*compute, *(((k,), controls) for k, controls in actions)):
                wires = target, *map(wire_of, controls)
                end = max(layers[wire] for wire in wires) + flip_cost(len(controls), True)
                layers.update({wire: end - layers[wire] for wire in wires})
        return max(layers.values(), default=0) * (1 + (self.results is None))

    def steps(
        self, wires: Sequence[Wire], first_ancilla: Wire, origin: str, action: Action
    ) -> list[Step]:
        """`wires` are the inputs, and then the targets."""
        inputs = self.wires.start
        names = dict(enumerate(wires[:inputs]))
        names.update(zip(self.results or (), wires[inputs:], strict=False))
        ancillas = range(first_ancilla, first_ancilla + self.ancillas)
        names.update(zip([w for w in self.wires if w not in names], ancillas, strict=True))
        names |= {~wire: ~name for wire, name in names.items()}
        name = names.__getitem__
        steps: list[Step] = []
        for compute, actions in reversed(self.stages):
            gates = [
                Gate(Kind.X, (name(t),), tuple(map(name, cs)), 0.0, origin) for t, cs in compute
            ]
            steps[:0] = [step for k, cs in actions for step in action(k, tuple(map(name, cs)))]
            if self.results is not None:
                steps[:0] = gates
            elif gates:
                steps = [Conjugate(tuple(gates), tuple(steps))]
        return [*map(Alloc, ancillas), *steps, *map(Release, reversed(ancillas))]
