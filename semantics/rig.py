"""
An evaluator of the `rig` dialect.

A basis state is a stack of encoded values. An operation finds its operands on top, leaves its
results there, and carries the rest along, so entanglement with other values needs no special case.
At the bottom is a label: stacks with different labels belong to different states of a mixture.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import reduce

from xdsl.ir import Operation, Region, SSAValue

from ..dialects.common import find_symbol, refuse, span_of
from ..dialects.gate.circuit import Alloc, Circuit, Fate, Release, Step, inverse
from ..dialects.rig import ops, regions
from ..dialects.rig.patterns import Hole, Pair, Pattern, Tagged
from ..dialects.value import shape_of
from ..support.angles import phase_factor
from ..support.limits import Limit
from ..support.shapes import UNIT, Product, Shape, Sum, is_encoding
from .base import Meaning, Mixture, State
from .gate import DirtyRelease, circuit_meaning, circuit_of
from .meter import STEPS_PER_TERM, spend
from .mixtures import combine, density, distribution, factorized, merged, pruned, weight

_ROUNDING = 1e-10

_Stack = tuple[int, ...]
_World = dict[_Stack, complex]
_Names = tuple[SSAValue | None, ...]
"""What each place of a stack holds, as far as an inner operation may ask for it."""


def meaning_of(function: Operation) -> Meaning:
    """Several arguments or results count as one tuple, nested to the right."""
    if not isinstance(function, regions.FuncOp):
        refuse(function, f"expected rig.func, found {function.name}")
    takes, gives = function.input_shapes, function.output_shapes
    evaluator = _Evaluator()

    def run(state: State) -> Mixture:
        world = {(0, *_split(bits, takes)): amplitude for bits, amplitude in state.items()}
        return [
            {_join(values, gives): amplitude for values, amplitude in each.items()}
            for each in _states_of(evaluator.region(function.body, (None,), world))
        ]

    return Meaning(_tuple_of(takes), _tuple_of(gives), run, evaluator.is_pure(function))


class _Evaluator:
    def __init__(self) -> None:
        self._purity: dict[Operation, bool] = {}
        self._chances: dict[tuple[Operation, _Stack], dict[_Stack, float]] = {}
        self._shared: dict[Operation, list[SSAValue]] = {}

    def is_pure(self, function: Operation) -> bool:
        if function not in self._purity:
            self._purity[function] = (
                all(map(self._is_pure_step, function.body.block.ops))
                if isinstance(function, regions.FuncOp)
                else circuit_meaning(circuit_of(function)).is_pure
            )
        return self._purity[function]

    def _is_pure_step(self, op: Operation) -> bool:
        if isinstance(op, ops.CallLike):
            return self.is_pure(_callee(op))
        return not isinstance(op, ops.DiscardOp | regions.MatchOp | regions.CatchOp)

    def region(
        self, region: Region, below: _Names, world: _World, adjoint: bool = False, borrowed: int = 0
    ) -> _World:
        """Borrowed arguments lie under the others, and are still there afterwards."""
        block = region.block
        below += block.args[:borrowed]
        first, last = list[SSAValue](block.args[borrowed:]), list(regions.yielded(region))
        steps = list(block.ops)[:-1]
        if adjoint:
            first, last, steps = last, first, steps[::-1]
        live = first
        for op in steps:
            if not world:
                return world
            assert isinstance(op, ops.RigOp)
            takes, gives = list(op.consumed), list[SSAValue](op.results)
            if adjoint:
                takes, gives = gives, takes
            rest = [value for value in live if value not in takes]
            world = _reordered(world, live, rest + takes)
            world = self._apply(op, (*below, *rest), world, adjoint)
            Limit.AMPLITUDES.check(len(world))
            spend(STEPS_PER_TERM * len(world))
            live = rest + gives
        return _reordered(world, live, last)

    def _apply(self, op: Operation, below: _Names, world: _World, adjoint: bool) -> _World:
        depth, sign = len(below), -1 if adjoint else 1
        match op:
            case ops.PackOp() | ops.UnpackOp():
                shapes = [shape_of(part) for part in op.parts]
                if isinstance(op, ops.PackOp) != adjoint:
                    return {(*k[:depth], _join(k[depth:], shapes)): a for k, a in world.items()}
                return {(*k[:depth], *_split(k[-1], shapes)): a for k, a in world.items()}
            case ops.InjectOp() | ops.ProjectOp():
                tag = op.tag.data
                if isinstance(op, ops.InjectOp) != adjoint:
                    return {(*k[:-1], k[-1] << 1 | tag): a for k, a in world.items()}
                return {(*k[:-1], k[-1] >> 1): a for k, a in world.items() if k[-1] & 1 == tag}
            case ops.ShareOp() | ops.UnshareOp():
                original = below.index(op.original)
                if isinstance(op, ops.ShareOp) != adjoint:
                    return {(*k, k[original]): a for k, a in world.items()}
                return {k[:-1]: a for k, a in world.items() if k[-1] == k[original]}
            case ops.DiscardOp():
                return _traced(world, depth, depth + 1)
            case ops.PhaseOp():
                return combine((phase_factor(sign * op.angle.data), world))
            case ops.U3Op():
                return _rotated(op, world, adjoint)
            case ops.CallOp():
                is_backwards = adjoint != (op.adjoint is not None)
                return self.region(_callee(op).regions[0], (None,) * depth, world, is_backwards)
            case ops.CircuitOp():
                return _run_circuit(op, depth, world, adjoint)
            case regions.DirectSumOp():
                return self._direct_sum(op, below, world, adjoint)
            case regions.ControlOp():
                return self._control(op, below, world, adjoint)
            case regions.MatchOp():
                return self._match(op, below, world)
            case regions.CatchOp():
                return self._catch(op, below, world)
            case regions.ReflectOp():
                passed = self.region(op.test, below, self.region(op.test, below, world), True)
                return combine((1, world), (phase_factor(sign * op.angle.data) - 1, passed))
            case regions.ConjugateOp():
                return self._conjugate(op, below, world, adjoint)
            case _:
                refuse(op, f"{op.name} has no meaning inside rig.func")

    def _direct_sum(
        self, op: regions.DirectSumOp, below: _Names, world: _World, adjoint: bool
    ) -> _World:
        sides = [(op.sources.data, shape_of(op.value)), (op.targets.data, shape_of(op.result))]
        (sources, takes), (targets, gives) = sides[::-1] if adjoint else sides
        result: _World = {}
        missed = weight(world)
        for source, target, arm in zip(sources, targets, op.arms, strict=True):
            matching = {
                key[:-1] + holes: amplitude
                for key, amplitude in world.items()
                if (holes := _holes(source, takes, key[-1])) is not None
            }
            missed -= weight(matching)
            for key, amplitude in self.region(arm, below, matching, adjoint).items():
                value = _filled(target, gives, iter(key[len(below) :]).__next__)
                result[*key[: len(below)], value] = amplitude
        if op.total is not None and not adjoint and missed > _ROUNDING:
            raise DirtyRelease(span_of(op), "a value matches no arm of a total rig.direct_sum")
        return result

    def _conjugate(
        self, op: regions.ConjugateOp, below: _Names, world: _World, adjoint: bool
    ) -> _World:
        first, middle = len(op.compute.block.args), len(regions.yielded(op.compute))
        others = [len(op.inputs) - first, len(op.outputs) - first]
        before, after = others[::-1] if adjoint else others
        depth = len(below)
        world = self.region(op.compute, below + (None,) * before, _raised(world, depth, first))
        world = self.region(op.action, below, _raised(world, depth, before), adjoint)
        world = self.region(
            op.compute, below + (None,) * after, _raised(world, depth, middle), True
        )
        return _raised(world, depth, after)

    def _control(
        self, op: regions.ControlOp, below: _Names, world: _World, adjoint: bool
    ) -> _World:
        if op not in self._shared:
            read = (each.operands[-1] for each in op.scrutinee.walk() if each.operands)
            self._shared[op] = [value for value in dict.fromkeys(read) if value in below]
        shared, depth = self._shared[op], len(below)
        places = [below.index(value) for value in shared]
        arms: list[_World] = [{} for _ in op.arms]
        for key, amplitude in world.items():
            values = tuple(key[place] for place in places)
            if (op, values) not in self._chances:
                seen = self.region(op.scrutinee, (None, *shared), {(0, *values): 1})
                self._chances[op, values] = distribution(_states_of(seen))
            for outcome, chance in self._chances[op, values].items():
                if choice := _arm_for(op, outcome[-1]):
                    arm, stack = arms[choice[0]], key[:depth] + choice[1] + key[depth:]
                    arm[stack] = arm.get(stack, 0) + chance * amplitude
        result: _World = {}
        for arm, entering in zip(op.arms, arms, strict=True):
            borrowed = len(arm.block.args) - len(op.inputs)
            for key, amplitude in self.region(arm, below, entering, adjoint, borrowed).items():
                stack = key[:depth] + key[depth + borrowed :]
                result[stack] = result.get(stack, 0) + amplitude
        return pruned(result)

    def _match(self, op: regions.MatchOp, below: _Names, world: _World) -> _World:
        depth, kept = len(below), len(op.inputs) - op.consumed_by_scrutinee
        world = _raised(world, depth, op.consumed_by_scrutinee)
        world = self.region(op.scrutinee, below + (None,) * kept, world)
        arms: list[_World] = [{} for _ in op.arms]
        labels: dict[tuple[int, int], int] = {}
        for key, amplitude in world.items():
            if choice := _arm_for(op, key[-1]):
                label = labels.setdefault((key[0], key[-1]), len(labels))
                arms[choice[0]][label, *key[1:depth], *choice[1], *key[depth:-1]] = amplitude
        states: list[_World] = []
        for arm, entering in zip(op.arms, arms, strict=True):
            borrowed = len(arm.block.args) - kept
            leaving = self.region(arm, below, entering, False, borrowed)
            states += _states_of(_traced(leaving, depth, depth + borrowed))
        return _world_of(states)

    def _catch(self, op: regions.CatchOp, below: _Names, world: _World) -> _World:
        depth, tried = len(below), len(op.body.block.args)
        top = depth + len(op.inputs) - tried
        world = _raised(world, depth, tried)
        passed = self.region(op.body, below + (None,) * (top - depth), world)
        # The other values, in the runs that fail: all runs, less those that pass.
        before = density(_states_of(_traced(world, top, top + tried)))
        after = density(_states_of(_traced(passed, top, top + len(op.outputs))))
        failed = _world_of(factorized(combine((1, before), (-1, after))))
        handled = self.region(op.handler, below, failed)
        return _world_of(_states_of(_traced(passed, depth, top)) + _states_of(handled))


def _callee(op: ops.CallLike) -> Operation:
    return find_symbol(op, op.callee.string_value()) or refuse(op, f"there is no {op.callee}")


def _tuple_of(shapes: Sequence[Shape]) -> Shape:
    return reduce(lambda rest, shape: Product(shape, rest), reversed(shapes)) if shapes else UNIT


def _split(bits: int, shapes: Sequence[Shape]) -> _Stack:
    values: list[int] = []
    for shape in shapes:
        bits, value = divmod(bits, 1 << shape.width)
        values.append(value)
    return tuple(values)


def _join(values: _Stack, shapes: Sequence[Shape]) -> int:
    bits = 0
    for value, shape in zip(reversed(values), reversed(shapes), strict=True):
        bits = bits << shape.width | value
    return bits


def _holes(pattern: Pattern, shape: Shape, value: int) -> _Stack | None:
    """What the holes hold, if the value matches."""
    match pattern, shape:
        case Hole(), _:
            return (value,)
        case Tagged(tag, payload), Sum() as whole:
            return _holes(payload, whole.arm(tag), value >> 1) if value & 1 == tag else None
        case Pair(left, right), Product(first, second):
            high, low = divmod(value, 1 << first.width)
            if (front := _holes(left, first, low)) is None:
                return None
            return None if (back := _holes(right, second, high)) is None else front + back
        case _:
            return ()


def _filled(pattern: Pattern, shape: Shape, next_hole: Callable[[], int]) -> int:
    match pattern, shape:
        case Hole(), _:
            return next_hole()
        case Tagged(tag, payload), Sum() as whole:
            return _filled(payload, whole.arm(tag), next_hole) << 1 | tag
        case Pair(left, right), Product(first, second):
            return (
                _filled(left, first, next_hole) | _filled(right, second, next_hole) << first.width
            )
        case _:
            return 0


def _arm_for(op: regions.Branching, value: int) -> tuple[int, _Stack] | None:
    shape, patterns = shape_of(regions.yielded(op.scrutinee)[0]), op.patterns.data
    for index, pattern in enumerate(patterns):
        if (holes := _holes(pattern, shape, value)) is not None:
            return index, holes
    return (len(patterns), ()) if len(op.arms) > len(patterns) else None


def _reordered(world: _World, top: list[SSAValue], wanted: list[SSAValue]) -> _World:
    if top == wanted:
        return world
    place = {value: index - len(top) for index, value in enumerate(top)}
    places = [place[value] for value in wanted]
    return {(*k[: -len(top)], *[k[each] for each in places]): a for k, a in world.items()}


def _raised(world: _World, start: int, count: int) -> _World:
    """Moves some values to the top."""
    end = start + count
    return {k[:start] + k[end:] + k[start:end]: a for k, a in world.items()}


def _states_of(world: _World) -> list[_World]:
    """The mixture, without its labels."""
    states: dict[int, _World] = {}
    for key, amplitude in world.items():
        states.setdefault(key[0], {})[key[1:]] = amplitude
    return list(states.values())


def _world_of(states: Iterable[_World]) -> _World:
    labelled = enumerate(merged(states))
    return {(label, *key): a for label, state in labelled for key, a in state.items()}


def _traced(world: _World, start: int, end: int) -> _World:
    states: dict[_Stack, _World] = {}
    for key, amplitude in world.items():
        states.setdefault((key[0], *key[start:end]), {})[key[1:start] + key[end:]] = amplitude
    return _world_of(states.values())


def _rotated(op: ops.U3Op, world: _World, adjoint: bool) -> _World:
    theta, phi, lam = (angle.data for angle in op.angles)
    half = phase_factor(theta / 2)
    matrix = [
        [half.real + 0j, -phase_factor(lam) * half.imag],
        [phase_factor(phi) * half.imag, phase_factor(phi + lam) * half.real],
    ]
    result: _World = {}
    for key, amplitude in world.items():
        for bit in (0, 1):
            entry = matrix[key[-1]][bit].conjugate() if adjoint else matrix[bit][key[-1]]
            stack = (*key[:-1], bit)
            result[stack] = result.get(stack, 0) + entry * amplitude
    return pruned(result)


def _run_circuit(op: ops.CircuitOp, depth: int, world: _World, adjoint: bool) -> _World:
    takes, gives = ([shape_of(value) for value in side] for side in (op.operands, op.results))
    if adjoint:
        takes, gives = gives, takes
    circuit = circuit_of(_callee(op))
    first_idle = circuit.unused_wire()
    if adjoint != (op.adjoint is not None):
        circuit = _adjoint_of(circuit)
    # The rest of the stack rides along as a number on idle qubits.
    rests = list(dict.fromkeys(key[:depth] for key in world))
    numbers = {rest: number << len(circuit.inputs) for number, rest in enumerate(rests)}
    idle = tuple(range(first_idle, first_idle + len(rests).bit_length()))
    wider = replace(circuit, inputs=circuit.inputs + idle, outputs=circuit.outputs + idle)
    meaning, result = circuit_meaning(wider), _tuple_of(gives)
    start = {numbers[k[:depth]] | _join(k[depth:], takes): a for k, a in world.items()}
    worlds: list[_World] = []
    for state in meaning.run(start):
        parts = ((*divmod(bits, 1 << len(circuit.outputs)), a) for bits, a in state.items())
        worlds.append(
            {rests[n] + _split(bits, gives): a for n, bits, a in parts if is_encoding(result, bits)}
        )
    if meaning.is_pure:
        return worlds[0] if worlds else {}
    return _world_of(state for each in worlds for state in _states_of(each))


def _adjoint_of(circuit: Circuit) -> Circuit:
    """The adjoint of preparing |0> is testing for it, and the other way round."""
    steps: list[Step] = []
    for step in reversed(circuit.steps):
        if isinstance(step, Alloc):
            steps.append(Release(step.wire, Fate.FLAG))
        else:
            steps += [Alloc(step.wire)] if isinstance(step, Release) else inverse([step])
    return replace(circuit, inputs=circuit.outputs, steps=steps, outputs=circuit.inputs)
