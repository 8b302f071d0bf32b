"""
Synthesises each graph of a circuit for its place: the room there, and what is known of its wires.

A condition's ANDs stay computed while the gates that it controls run, as in Bennett's method.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from itertools import accumulate, repeat

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Circuit,
    Conjugate,
    Control,
    Controlled,
    Fate,
    Gate,
    If,
    Release,
    Step,
    Wire,
    changed_by,
    flip,
    highest_allocated,
    inverse,
    phase,
    renamed,
    wire_of,
    wires_of,
    with_blocks,
)
from ...dialects.logic.graph import negate
from ...dialects.logic.oracles import Flip, Oracle, Phase, Update
from ...synthesis.reversible.oracle_plans import Action
from ...synthesis.reversible.oracles import Planner, Request, Use

_planner = lru_cache(maxsize=1024)(Planner)


def synthesized(circuit: Circuit, objective: str, max_qubits: int | None, dynamic: bool) -> Block:
    if max_qubits is None:
        rooms = repeat(math.inf)
    else:
        rooms = (max_qubits - busy for busy in _Lifetimes(circuit).qubits_at_oracles())
    return _Synthesizer(circuit, objective, dynamic, rooms).block(circuit.steps, 0)


class _Lifetimes:
    """A qubit counts from its first use to its last, as it will once it has been recycled."""

    def __init__(self, circuit: Circuit) -> None:
        self._changes = [len(circuit.inputs), 0]
        """For each moment, how many more qubits are in use than at the one before."""
        self._last_uses = dict.fromkeys(circuit.inputs, 0)
        self._spans: list[list[int]] = []
        self._visit(circuit.steps)

    def qubits_at_oracles(self) -> list[int]:
        """In order. The first half of a conjugation has to fit all through it."""
        in_use = list(accumulate(self._changes))
        return [max(in_use[start : end + 1]) for start, end in self._spans]

    def _use(self, wires: Iterable[Wire]) -> int:
        now = len(self._changes) - 1
        for wire in wires:
            self._changes[now] += wire not in self._last_uses
            self._last_uses[wire] = now
        self._changes.append(0)
        return now

    def _visit(self, steps: Sequence[Step]) -> None:
        for step in steps:
            match step:
                case Alloc():
                    pass
                case Release(wire):
                    if wire in self._last_uses:
                        self._changes[self._last_uses.pop(wire) + 1] -= 1
                case Conjugate(compute, action):
                    first = len(self._spans)
                    self._visit(compute)
                    computing = self._spans[first:]
                    self._visit(action)
                    end = self._use(Conjugate(compute, ()).wires)
                    for span in computing:
                        span[1] = end
                case Controlled() | If():
                    for block in step.blocks:
                        self._visit(block)
                    self._use(map(wire_of, step.controls if isinstance(step, Controlled) else ()))
                case _:
                    now = self._use(wires_of(step))
                    self._spans += [[now, now]] if isinstance(step, Oracle) else []


class _Synthesizer:
    """Each method takes the number of controls that are around its step."""

    def __init__(
        self, circuit: Circuit, objective: str, dynamic: bool, rooms: Iterator[float]
    ) -> None:
        self._objective, self._dynamic, self._rooms = objective, dynamic, rooms
        self._first_ancilla = circuit.unused_wire()
        releases = (step for step in circuit.steps if type(step) is Release)
        self._discarded = {step.wire for step in releases if step.fate is Fate.DISCARD}
        self._zeros = set[Wire]()
        """The wires that nothing has changed since their allocation."""
        self._flags = set[Wire]()
        """The qubits of conditions, which may turn out not to be needed."""
        self._least_left = math.inf
        """The fewest qubits that a plan has left free, inside the present condition."""

    def block(self, steps: Sequence[Step], controls: int) -> Block:
        result: list[Step] = []
        for index, step in enumerate(steps):
            if type(step) is Alloc:
                self._zeros.add(step.wire)
                result.append(step)
            elif type(step) is Release and step.wire in self._flags:
                _release_if_used(result, step)
            elif type(step) is Flip and (fate := _fate_of_targets(steps, index)):
                result += self._erase(step, fate, controls)
                self._zeros.difference_update(step.changed)
            else:
                result += [step] if type(step) is Gate else self._synthesized(step, controls)
                self._zeros.difference_update(changed_by(step))
        return tuple(result)

    def _synthesized(self, step: Step, controls: int) -> Sequence[Step]:
        match step:
            case Flip():
                return self._flip(step, self._next_room(controls), controls)
            case Phase():
                return self._phase(step, self._next_room(controls), controls)
            case Update():
                steps = self._steps(step, Use.UPDATE, self._next_room(controls), controls)
                return inverse(steps) if step.adjoint else steps
            case Conjugate():
                return self._conjugate(step, controls)
            case _:
                controls += len(step.controls) if isinstance(step, Controlled) else 0
                return [with_blocks(step, partial(self.block, controls=controls))]

    def _next_room(self, controls: int) -> float:
        """Several controls are folded into one further qubit."""
        return next(self._rooms) - (controls > 1)

    def _planner(
        self, step: Oracle, use: Use, controls: int, shared: Sequence[int] = ()
    ) -> Planner:
        goal, is_garbage = (self._objective, self._dynamic), self._discarded.issuperset(step.inputs)
        return _planner(Request(step.graph, use, *goal, tuple(shared), controls > 0, is_garbage))

    def _steps(
        self,
        step: Oracle,
        use: Use,
        room: float,
        controls: int,
        action: Action = lambda output, cube: (),
    ) -> list[Step]:
        plan = self._planner(step, use, controls).best(room)
        self._least_left = min(self._least_left, room - plan.ancillas)
        return plan.steps(step.wires, self._first_ancilla, step.origin, action)

    def _erase(self, step: Flip, fate: Fate, controls: int) -> Sequence[Step]:
        """Targets that end as zero are written backwards. If they do not, an ancilla may tell."""
        room = self._next_room(controls)
        if self._planner(step, Use.WRITE, controls).best(room).results is None:
            return self._flip(step, room, controls)
        steps = inverse(self._steps(step, Use.WRITE, room, controls))
        return [replace(each, fate=fate) if type(each) is Release else each for each in steps]

    def _flip(self, step: Flip, room: float, controls: int) -> list[Step]:
        targets, origin = step.changed, step.origin
        use = Use.WRITE if self._zeros.issuperset(targets) else Use.FLIP
        return self._steps(
            step, use, room, controls, lambda k, cube: [flip(targets[k], *cube, origin=origin)]
        )

    def _phase(self, step: Phase, room: float, controls: int) -> list[Step]:
        angle, origin, (output,) = step.angle, step.origin, step.graph.outputs
        if 0 in output:
            opposite = replace(step.inverse(), graph=replace(step.graph, outputs=(negate(output),)))
            return [phase(angle, origin=origin), *self._phase(opposite, room, controls)]
        use = Use.SIGN if angle == 1 else Use.CONTROL
        return self._steps(
            step, use, room, controls, lambda _, cube: [phase(angle, *cube, origin=origin)]
        )

    def _conjugate(self, step: Conjugate, controls: int) -> list[Step]:
        computed = Conjugate(step.compute, ()).wires
        if any(not computed.isdisjoint(changed_by(each)) for each in step.action):
            # The first half is then undone on other values than it left.
            self._zeros -= computed
        match step.compute:
            case [Flip(changed=[flag]) as condition] if flag in self._zeros:
                return self._under(condition, step, controls)
            case _:
                compute = self.block(step.compute, 0)
                return [replace(step, compute=compute, action=self.block(step.action, controls))]

    def _under(self, condition: Flip, step: Conjugate, controls: int) -> list[Step]:
        """An action that reads a condition. If need be, only the condition's own qubit is held."""
        (flag,), origin, room = condition.changed, condition.origin, self._next_room(controls)
        self._zeros.remove(flag)
        self._flags.add(flag)
        outside, self._least_left = self._least_left, room
        action = self.block(step.action, controls)
        left, read = self._least_left + 1, Conjugate((), action).wires
        shared = [position for position, wire in enumerate(condition.inputs) if wire in read]
        plan = self._planner(condition, Use.CONTROL, controls, shared).best(left)
        if plan.ancillas > max(left, 1):
            self._least_left = min(outside, self._least_left)
            return [replace(step, compute=tuple(self._flip(condition, room, 0)), action=action)]
        self._least_left = min(outside, left - plan.ancillas)
        first_ancilla = max(self._first_ancilla, highest_allocated(action) + 1)
        with_cube = partial(_with_cube, action, flag, origin)
        return plan.steps(condition.inputs, first_ancilla, origin, lambda _, cube: with_cube(cube))


def _fate_of_targets(steps: Sequence[Step], index: int) -> Fate | None:
    """If a flip has several targets, which are released right after it, all as zero or as flags."""
    targets, fates = set(changed_by(steps[index])), dict[Wire, Fate]()
    while len(targets) > 1 and (index := index + 1) < len(steps):
        if not isinstance(release := steps[index], Release):
            break
        fates[release.wire] = release.fate
    found = {fates.get(target) for target in targets}
    return found.pop() if found in ({Fate.ZERO}, {Fate.FLAG}) else None


def _with_cube(action: Block, flag: Wire, origin: str, cube: Sequence[Control]) -> Sequence[Step]:
    """The action, where the flag stands for the AND of these controls."""
    match action, cube:
        case [Gate() | Controlled() as only], _ if flag in only.controls:
            controls = (*cube, *(control for control in only.controls if control != flag))
            if isinstance(only, Gate):
                return [only._replace(controls=controls)]
            return [replace(only, controls=controls)]
        case _, [control]:
            steps = renamed(action, {flag: wire_of(control)})
            return steps if control >= 0 else [Conjugate((flip(~control, origin=origin),), steps)]
        case _:
            return [Conjugate((flip(flag, *cube, origin=origin),), action)]


def _release_if_used(steps: list[Step], release: Release) -> None:
    for index in reversed(range(len(steps))):
        if release.wire in wires_of(steps[index]):
            if type(steps[index]) is Alloc and release.fate is Fate.ZERO:
                del steps[index]
                return
            break
    steps.append(release)
