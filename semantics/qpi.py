"""What `qpi` means: contractions, with what is discarded kept aside until the end."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from math import cos, pi, sin

from xdsl.ir import Operation

from ..dialects.common import span_of
from ..dialects.pi import terms
from ..dialects.pi.forms import FunctionForm
from ..dialects.pi.reader import Reader
from ..dialects.pi.terms import Term
from ..support.angles import Angle
from ..support.limits import Limit
from ..support.shapes import Product, Shape, Sum, encodings
from .base import Meaning, Mixture, State
from .meter import STEPS_PER_TERM, spend
from .mixtures import merged, pruned
from .pi import Evaluator

_Column = Callable[[int], Iterable[tuple[int, complex]]]


def meaning_of(function: Operation) -> Meaning:
    """Where an `arr_phi` states no angle, φ is π/8."""
    assert isinstance(function, FunctionForm)
    term, evaluator = Reader().function(function).body, _Evaluator(function)
    return Meaning(
        term.source, term.target, lambda state: evaluator.run(term, 0, [state]), not term.discards
    )


class _Evaluator:
    def __init__(self, entry: Operation) -> None:
        self._classical = Evaluator()
        self._span = span_of(entry)

    def run(self, term: Term, offset: int, mixture: Mixture) -> Mixture:
        """The term acts on the bits from `offset`, and those after them move to fit."""
        match term:
            case terms.Identity() | terms.Then():
                for step in terms.steps(term):
                    mixture = self.run(step, offset, mixture)
                return mixture
            case terms.Times():
                mixture = self.run(term.left, offset, mixture)
                return self.run(term.right, offset + term.left.target.width, mixture)
            case terms.Repeat():
                for _ in range(term.count):
                    mixture = self.run(term.body, offset, mixture)
                return mixture
            case terms.Call():
                return self.run(self._classical.body_of(term), offset, mixture)
            case terms.Arrow(is_rotated=True):
                phi = terms.DEFAULT_PHI if term.phi is None else term.phi
                mixture = self._rotate(phi, term.source, offset, mixture)
                mixture = self.run(terms.Arrow(term.body, is_rotated=False), offset, mixture)
                return self._rotate(-phi, term.target, offset, mixture)
            case terms.Rotate():
                return self._rotate(term.angle, term.source, offset, mixture)
            case terms.Discard():
                return self._discard(term.source.width, offset, mixture)
            case terms.Imported():
                return self._imported(term, offset, mixture)
            case terms.Zero():
                return self._linear(term, lambda _: [(0, 1)], offset, mixture)
            case terms.AssertZero():
                return self._linear(term, lambda bit: [] if bit else [(0, 1)], offset, mixture)
            case _:
                body, image = (
                    term.body if isinstance(term, terms.Arrow) else term,
                    self._classical.image,
                )
                return self._linear(term, lambda bits: [(image(body, bits), 1)], offset, mixture)

    def _linear(self, term: Term, column: _Column, offset: int, mixture: Mixture) -> Mixture:
        takes, gives = term.source.width, term.target.width
        columns: dict[int, list[tuple[int, complex]]] = {}
        results: Mixture = []
        room = Limit.AMPLITUDES.most
        for state in mixture:
            result = State()
            spend(STEPS_PER_TERM * len(state))
            for bits, amplitude in state.items():
                own = bits >> offset & (1 << takes) - 1
                rest = bits & (1 << offset) - 1 | bits >> offset + takes << offset + gives
                if own not in columns:
                    columns[own] = list(column(own))
                for row, entry in columns[own]:
                    key = rest | row << offset
                    result[key] = result.get(key, 0) + entry * amplitude
                if len(result) > room:
                    raise Limit.AMPLITUDES.exceeded(self._span)
            if result := pruned(result):
                results.append(result)
                room -= len(result)
        return results

    def _rotate(self, angle: Angle, shape: Shape, offset: int, mixture: Mixture) -> Mixture:
        if isinstance(shape, Product):
            mixture = self._rotate(angle, shape.left, offset, mixture)
            return self._rotate(angle, shape.right, offset + shape.left.width, mixture)
        whole = terms.Identity(shape)
        return self._linear(whole, lambda bits: self._rotated(angle, shape, bits), offset, mixture)

    def _rotated(self, angle: Angle, sum_: Shape, bits: int) -> Iterable[tuple[int, complex]]:
        if not isinstance(sum_, Sum):
            return [(bits, 1)]
        if sum_.left.count == sum_.right.count == 1:
            (first, second), c, s = encodings(sum_), cos(angle * pi), sin(angle * pi)
            return [(first, c), (second, s)] if bits == first else [(first, -s), (second, c)]
        (state,) = self._rotate(angle, sum_.arm(bits & 1), 1, [{bits: 1}])
        return state.items()

    def _discard(self, width: int, offset: int, mixture: Mixture) -> Mixture:
        branches: dict[tuple[int, int], State] = {}
        for index, state in enumerate(mixture):
            for bits, amplitude in state.items():
                rest = bits & (1 << offset) - 1 | bits >> offset + width << offset
                branches.setdefault((index, bits >> offset & (1 << width) - 1), {})[rest] = (
                    amplitude
                )
        return merged(list(branches.values()))

    def _imported(self, term: terms.Imported, offset: int, mixture: Mixture) -> Mixture:
        meaning = self._classical.meaning_of(term)
        if not term.discards:
            return self._linear(term, lambda bits: _only(meaning.run({bits: 1})), offset, mixture)
        # What a circuit discards cannot be told from single inputs, so it runs on the whole state.
        from dataclasses import replace

        from ..dialects.gate.reader import read_circuit
        from .gate import circuit_meaning

        circuit = read_circuit(term.callee)
        width = max([bits.bit_length() for state in mixture for bits in state], default=0)
        first = circuit.unused_wire()
        idle = range(first, first + max(offset, width - term.source.width))
        widened = replace(
            circuit,
            inputs=(*idle[:offset], *circuit.inputs, *idle[offset:]),
            outputs=(*idle[:offset], *circuit.outputs, *idle[offset:]),
        )
        run = circuit_meaning(widened).run
        return merged([result for state in mixture for result in run(state)])


def _only(mixture: Mixture) -> Iterable[tuple[int, complex]]:
    return mixture[0].items() if mixture else ()
