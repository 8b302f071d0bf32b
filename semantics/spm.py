"""
The meaning of the `spm` dialect: the paper's reduction of an iso applied to a closed value.

Reduction knows no bound on lists. Only `meaning_of`, which speaks of bits, needs one.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TypeVar

from xdsl.ir import Operation, SSAValue

from ..dialects.common import find_symbol, refuse, span_of
from ..dialects.rig.patterns import Hole, Pair, Pattern, Tagged
from ..dialects.spm.bounds import infer_bounds
from ..dialects.spm.boxes import finite_shape
from ..dialects.spm.ops import (
    CircuitOp,
    Clause,
    ClausesOp,
    Definition,
    InstanceOp,
    InverseOp,
    LetOp,
    Term,
    Value,
)
from ..dialects.spm.syntax import signature_of
from ..dialects.spm.types import Signature
from ..dialects.spm.values import decode, encode, format_value
from ..support.limits import Limit
from .base import Meaning, Mixture, State
from .meter import STEPS_PER_TERM, spend

Combination = dict[Pattern, complex]
"""A linear combination of closed values."""

_Valuation = dict[SSAValue, Pattern]
_Key = TypeVar("_Key")

_NEGLIGIBLE = 1e-12
_SIZE_OF_A_VALUE = 8
"""A value is a tree, which takes the room of several amplitudes in a simulation of bits."""


def reduce(definition: Definition, argument: Mapping[Pattern, complex]) -> Combination:
    """The normal form of a definition without parameters, applied to a combination of values."""
    return _Machine().instantiate(definition, ()).apply_to_all(argument, inverted=False)


def meaning_of(function: Operation) -> Meaning:
    if not isinstance(function, Definition) or function.private:
        refuse(function, "only a public spm.iso can be run")
    bounds, (source, target) = infer_bounds(function), function.signature.data
    iso = _Machine().instantiate(function, ())

    def encoded(value: Pattern) -> int:
        bits = encode(value, bounds.output_shape)
        assert bits is not None, f"{format_value(value, target)} exceeds the inferred bounds"
        return bits

    def run(state: State) -> Mixture:
        argument = {decode(bits, bounds.input_shape, source): a for bits, a in state.items()}
        result = iso.apply_to_all(argument, inverted=False)
        return [{encoded(value): amplitude for value, amplitude in result.items()}]

    return Meaning(bounds.input_shape, bounds.output_shape, run, is_pure=True)


def _collect(terms: Iterable[tuple[_Key, complex]]) -> dict[_Key, complex]:
    most = Limit.AMPLITUDES.most // _SIZE_OF_A_VALUE
    total: dict[_Key, complex] = {}
    for key, amplitude in terms:
        total[key] = total.get(key, 0) + amplitude
        if len(total) > most:
            raise Limit.AMPLITUDES.exceeded()
    spend(STEPS_PER_TERM * _SIZE_OF_A_VALUE * len(total))
    return {key: amplitude for key, amplitude in total.items() if abs(amplitude) > _NEGLIGIBLE}


def _match(value: Value, closed: Pattern) -> _Valuation | None:
    holes: list[Pattern] = []
    pending = [(value.pattern, closed)]
    while pending:
        pattern, part = pending.pop()
        if isinstance(pattern, Hole):
            holes.append(part)
        elif isinstance(pattern, Tagged) and isinstance(part, Tagged):
            if pattern.tag != part.tag:
                return None
            pending.append((pattern.payload, part.payload))
        elif isinstance(pattern, Pair) and isinstance(part, Pair):
            pending += (pattern.right, part.right), (pattern.left, part.left)
    return dict(zip(value.variables, holes, strict=True))


def _substitute(value: Value, valuation: Mapping[SSAValue, Pattern]) -> Pattern:
    variables = iter(value.variables)

    def fill(pattern: Pattern) -> Pattern:
        if isinstance(pattern, Tagged):
            return Tagged(pattern.tag, fill(pattern.payload))
        if isinstance(pattern, Pair):
            return Pair(fill(pattern.left), fill(pattern.right))
        return valuation[next(variables)] if isinstance(pattern, Hole) else pattern

    return fill(value.pattern)


class _Iso(ABC):
    """A closed iso."""

    @abstractmethod
    def apply(self, value: Pattern, *, inverted: bool) -> Combination: ...

    def apply_to_all(self, values: Mapping[Pattern, complex], *, inverted: bool) -> Combination:
        return _collect(
            (result, amplitude * factor)
            for value, amplitude in values.items()
            for result, factor in self.apply(value, inverted=inverted).items()
        )


class _Machine:
    def __init__(self) -> None:
        self._instances: dict[tuple[Definition, tuple[_Iso, ...]], _Iso] = {}
        self._results: dict[tuple[_Iso, Pattern, bool], Combination] = {}
        self._remembered = 0
        self._depth = 0

    def instantiate(self, definition: Definition, arguments: tuple[_Iso, ...]) -> _Iso:
        key = definition, arguments
        if key not in self._instances:
            Limit.INSTANCES.check(len(self._instances), span_of(definition))
            isos: dict[SSAValue, _Iso] = dict(zip(definition.parameters, arguments, strict=True))
            self._instances[key] = self.close(definition.returned, isos)
        return self._instances[key]

    def close(self, iso: SSAValue, isos: dict[SSAValue, _Iso]) -> _Iso:
        if iso not in isos:
            match op := iso.owner:
                case InstanceOp():
                    arguments = tuple(self.close(argument, isos) for argument in op.arguments)
                    isos[iso] = self.instantiate(op.definition, arguments)
                case InverseOp():
                    isos[iso] = _Inverse(self.close(op.original, isos))
                case CircuitOp():
                    isos[iso] = _Circuit(op)
                case _:
                    assert isinstance(op, ClausesOp)
                    isos[iso] = _Clauses(self, op, isos)
        return isos[iso]

    def call(self, let: LetOp, iso: _Iso, value: Pattern, *, inverted: bool) -> Combination:
        """Remembers results while there is room."""
        key = iso, value, inverted
        if (result := self._results.get(key)) is not None:
            return result
        Limit.NESTING.check(self._depth, span_of(let))
        self._depth += 1
        try:
            result = iso.apply(value, inverted=inverted)
        finally:
            self._depth -= 1
        self._remembered += len(result) * _SIZE_OF_A_VALUE
        if self._remembered > Limit.AMPLITUDES.most:
            self._results, self._remembered = {}, 0
        self._results[key] = result
        return result


class _Inverse(_Iso):
    def __init__(self, original: _Iso) -> None:
        self._original = original

    def apply(self, value: Pattern, *, inverted: bool) -> Combination:
        return self._original.apply(value, inverted=not inverted)


class _Clauses(_Iso):
    def __init__(self, machine: _Machine, op: ClausesOp, isos: dict[SSAValue, _Iso]) -> None:
        self._machine, self._op, self._isos = machine, op, isos

    @cached_property
    def _clauses(self) -> list[tuple[Clause, list[Term]]]:
        return [(clause, clause.end.terms) for clause in self._op.clauses]

    def apply(self, value: Pattern, *, inverted: bool) -> Combination:
        return _collect(self._backward(value) if inverted else self._forward(value))

    def _forward(self, value: Pattern) -> Iterator[tuple[Pattern, complex]]:
        for clause, terms in self._clauses:
            if (start := _match(clause.left, value)) is not None:
                for valuation, factor in self._run(clause.lets, start, inverted=False):
                    yield from ((_substitute(v, valuation), factor * a) for a, v in terms)
                return

    def _backward(self, value: Pattern) -> Iterator[tuple[Pattern, complex]]:
        """The clauses from right to left, with the conjugate transpose of their matrix."""
        for clause, terms in self._clauses:
            for amplitude, right in terms:
                if abs(amplitude) > _NEGLIGIBLE and (start := _match(right, value)) is not None:
                    for valuation, factor in self._run(clause.lets[::-1], start, inverted=True):
                        yield _substitute(clause.left, valuation), factor * amplitude.conjugate()

    def _run(
        self, lets: Sequence[LetOp], start: _Valuation, *, inverted: bool
    ) -> list[tuple[_Valuation, complex]]:
        def step(let: LetOp) -> Iterator[tuple[tuple[tuple[SSAValue, Pattern], ...], complex]]:
            old, new = (let.result, let.argument) if inverted else (let.argument, let.result)
            iso = self._machine.close(let.iso, self._isos)
            for valuation, amplitude in valuations:
                rest = [each for each in valuation.items() if each[0] not in old.variables]
                argument = _substitute(old, valuation)
                results = self._machine.call(let, iso, argument, inverted=inverted)
                for result, factor in results.items():
                    yield (*rest, *(_match(new, result) or {}).items()), amplitude * factor

        valuations = [(start, 1 + 0j)]
        for let in lets:
            valuations = [(dict(items), a) for items, a in _collect(step(let)).items()]
        return valuations


class _Circuit(_Iso):
    def __init__(self, op: CircuitOp) -> None:
        from ..dialects.gate.circuit import Circuit, inverse
        from .gate import circuit_meaning, circuit_of

        function = find_symbol(op, op.callee.string_value())
        assert function is not None
        circuit, signature = circuit_of(function), signature_of(op.iso)
        undone = Circuit(circuit.outputs, inverse(circuit.steps), circuit.inputs)
        self._directions: dict[bool, tuple[Signature, Callable[[State], Mixture]]] = {
            False: (signature, circuit_meaning(circuit).run),
            True: (signature.inverse, circuit_meaning(undone).run),
        }

    def apply(self, value: Pattern, *, inverted: bool) -> Combination:
        (source, target), run = self._directions[inverted]
        shape = finite_shape(target)
        states = run({encode(value, finite_shape(source)) or 0: 1})
        return {decode(bits, shape, target): a for state in states for bits, a in state.items()}
