"""
Trees of logarithmic depth for commuting gates that all wait for one qubit.

Moore and Nilsson, "Parallel quantum computation and quantum codes", arXiv:quant-ph/9808027.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, islice

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Fate,
    Gate,
    Kind,
    Release,
    Step,
    Wire,
    flip,
    may_fail,
    wire_of,
    wires_of,
)
from .depth import Duration
from .layering import tasks_of


def balanced(
    circuit: Circuit, heirs: Mapping[Wire, Wire], most_copies: int, duration: Duration
) -> list[Step] | None:
    """The steps with trees wherever one is shallower than the gates in a row, or None."""
    balancer = _Balancer(circuit, most_copies, duration)
    steps = [step for wave in _waves(circuit.steps, heirs) for step in balancer.wave(wave)]
    return steps if balancer.has_trees else None


def _waves(steps: Sequence[Step], heirs: Mapping[Wire, Wire]) -> list[list[Sequence[Step]]]:
    """The layers that there would be if commuting gates could use a qubit at the same time."""
    waves: list[list[Sequence[Step]]] = []
    ends: list[int] = []
    for task in tasks_of(steps, heirs):
        start = max([ends[needed] for needed in task.needs], default=0)
        ends.append(start + bool(task.time))
        waves += [[]] if start == len(waves) else []
        waves[start] += [task.steps] if task.steps else []
    return waves


def _spreading(wires: Sequence[Wire], origin: str) -> list[Gate]:
    """Adds the first wire to all others, by doubling the wires that have it."""
    return [
        flip(wires[k], wires[k - (1 << k.bit_length() - 1)], origin=origin)
        for k in range(1, len(wires))
    ]


def _height(leaves: int) -> int:
    return (leaves - 1).bit_length()


def _is_cx(step: Step) -> bool:
    return type(step) is Gate and step.kind is Kind.X and len(step.controls) == 1


class _Balancer:
    def __init__(self, circuit: Circuit, most_copies: int, duration: Duration) -> None:
        self.has_trees = False
        self._most_copies, self._duration = most_copies, duration
        self._fresh = count(circuit.unused_wire())
        steps = circuit.steps
        work = [step for step in steps if not isinstance(step, Alloc | Release)]
        self._uses = Counter(wire for step in work for wire in wires_of(step))
        self._uses_left = Counter(self._uses)
        self._zero_at_start = {step.wire for step in steps if type(step) is Alloc}
        promises = () if any(map(may_fail, steps)) else steps
        self._zero_at_end = {s.wire for s in promises if type(s) is Release and s.fate is Fate.ZERO}

    def wave(self, units: Sequence[Sequence[Step]]) -> Iterator[Step]:
        """Its gates commute, so they may come after its other steps and in any order."""
        gates: list[Gate] = []
        for unit in units:
            if len(unit) == 1 and type(unit[0]) is Gate:
                gates.append(unit[0])
            else:
                yield from self._counted(unit)
        flips = [gate for gate in gates if _is_cx(gate)]
        others = [gate for gate in gates if not _is_cx(gate)]
        readers = Counter(gate.controls for gate in flips)
        writers = Counter(gate.targets for gate in flips)
        fans = defaultdict[tuple[bool, int], dict[Wire, Gate]](dict)
        for gate in flips:
            (target,), (control,) = gate.targets, gate.controls
            is_outward = readers[gate.controls] >= writers[gate.targets]
            hub, leaf = (control, target) if is_outward else (target, wire_of(control))
            if leaf in fans[is_outward, hub]:
                others.append(gate)
            else:
                fans[is_outward, hub][leaf] = gate
        for (is_outward, _), fan in fans.items():
            members = list(fan.values())
            tree = self._fan_out(members) if is_outward else _fan_in(members)
            self.has_trees |= tree is not None
            self._counted(members)
            yield from tree or members
        yield from self._on_copies(others)
        self._counted(others)

    def _counted(self, steps: Sequence[Step]) -> Sequence[Step]:
        for step in steps:
            if not isinstance(step, Alloc | Release):
                self._uses_left.subtract(wires_of(step))
        return steps

    def _fan_out(self, gates: Sequence[Gate]) -> list[Gate] | None:
        if len(gates) < 3:
            return None
        first, targets = gates[0], [gate.targets[0] for gate in gates]
        left, origin = self._uses_left, first.origin
        start_zero = all(t in self._zero_at_start and left[t] == self._uses[t] for t in targets)
        end_zero = all(target in self._zero_at_end and left[target] == 1 for target in targets)
        if not (start_zero or end_zero):
            tree = _spreading(targets, origin)
            return [*tree[::-1], first, *tree] if 2 * _height(len(gates)) + 1 < len(gates) else None
        (control,) = first.controls
        tree = [
            gate._replace(controls=first.controls) if wire_of(control) in gate.controls else gate
            for gate in _spreading([wire_of(control), *targets], origin)
        ]
        return tree if start_zero else tree[::-1]

    def _on_copies(self, gates: Sequence[Gate]) -> Sequence[Step]:
        """Shares the readers of each qubit out among copies of it, as evenly as there is room."""
        readers = Counter(wire_of(control) for gate in gates for control in gate.controls)
        longest = max(readers.values(), default=0)
        if longest < 2:
            return gates
        writers = Counter(target for gate in gates for target in gate.targets)
        time = max(map(self._duration, gates))
        loads = range(max(writers.values(), default=1), longest + 1)
        load = min(
            (n for n in loads if sum((k - 1) // n for k in readers.values()) <= self._most_copies),
            key=lambda load: (2 * _height(-(-longest // load)) + load * time, -load),
            default=longest,
        )
        if load == longest:
            return gates
        self.has_trees = True
        holders = {w: [w, *islice(self._fresh, (k - 1) // load)] for w, k in readers.items()}
        copying = [gate for each in holders.values() for gate in _spreading(each, gates[0].origin)]
        served = Counter[Wire]()

        def copy_of(control: int) -> int:
            wire = wire_of(control)
            copy = holders[wire][served[wire] // load]
            served[wire] += 1
            return copy if control >= 0 else ~copy

        copies = [gate.targets[0] for gate in copying]
        return [
            *map(Alloc, copies),
            *copying,
            *(gate._replace(controls=tuple(map(copy_of, gate.controls))) for gate in gates),
            *copying[::-1],
            *map(Release, copies),
        ]


def _fan_in(gates: Sequence[Gate]) -> list[Gate] | None:
    """Gathers the parity of the controls on one of them."""
    if 2 * _height(len(gates)) + 1 >= len(gates):
        return None
    controls = [gate.controls[0] for gate in gates]
    tree = [
        gate._replace(targets=gate.controls, controls=gate.targets)
        for gate in _spreading(list(map(wire_of, controls)), gates[0].origin)
    ]
    root = wire_of(controls[0])
    is_negated = sum(control < 0 for control in controls) % 2
    return [*tree[::-1], gates[0]._replace(controls=(~root if is_negated else root,)), *tree]
