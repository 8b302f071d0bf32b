"""What `pi` means: each combinator is a bijection on values."""

from __future__ import annotations

from dataclasses import replace

from xdsl.ir import Operation

from ..dialects.gate.circuit import Alloc, Circuit, Fate, Release, Step, inverse
from ..dialects.gate.reader import read_circuit
from ..dialects.pi import terms
from ..dialects.pi.forms import FunctionForm
from ..dialects.pi.reader import Reader
from ..dialects.pi.terms import Function, Term
from ..support.shapes import Product, Shape, Sum
from .base import Meaning, State


def meaning_of(function: Operation) -> Meaning:
    assert isinstance(function, FunctionForm)
    term, evaluator = Reader().function(function).body, Evaluator()

    def run(state: State) -> list[State]:
        return [{evaluator.image(term, bits): amplitude for bits, amplitude in state.items()}]

    return Meaning(term.source, term.target, run, True)


class Evaluator:
    """Values are held as their encodings."""

    def __init__(self) -> None:
        self._inverses: dict[Function, Term] = {}
        self._images: dict[tuple[Function, bool, int], int] = {}
        self._circuits: dict[tuple[Operation, bool], Meaning] = {}

    def image(self, term: Term, bits: int) -> int:
        match term:
            case terms.Iso():
                return _primitive(term, bits)
            case terms.Plus():
                return self.image(term.right if bits & 1 else term.left, bits >> 1) << 1 | bits & 1
            case terms.Times():
                left, right = _halves(term.source, bits)
                return _pair(
                    term.target, self.image(term.left, left), self.image(term.right, right)
                )
            case terms.Repeat():
                for _ in range(term.count):
                    bits = self.image(term.body, bits)
                return bits
            case terms.Call():
                key = term.function, term.is_inverted, bits
                if key not in self._images:
                    self._images[key] = self.image(self.body_of(term), bits)
                return self._images[key]
            case terms.Imported():
                return next(iter(self.meaning_of(term).run({bits: 1})[0]))
            case _:
                for step in terms.steps(term):
                    bits = self.image(step, bits)
                return bits

    def body_of(self, call: terms.Call) -> Term:
        if not call.is_inverted:
            return call.function.body
        if call.function not in self._inverses:
            self._inverses[call.function] = terms.inverse(call.function.body)
        return self._inverses[call.function]

    def meaning_of(self, term: terms.Imported) -> Meaning:
        from .gate import circuit_meaning

        key = term.callee, term.is_inverted
        if key not in self._circuits:
            circuit = read_circuit(term.callee)
            self._circuits[key] = circuit_meaning(
                _adjoint(circuit) if term.is_inverted else circuit
            )
        return self._circuits[key]


def _adjoint(circuit: Circuit) -> Circuit:
    """A qubit that started as |0> is tested for it, and one that was tested starts so."""
    steps: list[Step] = []
    for step in reversed(circuit.steps):
        if isinstance(step, Alloc | Release):
            steps.append(Release(step.wire, Fate.FLAG) if type(step) is Alloc else Alloc(step.wire))
        else:
            steps += inverse([step])
    return replace(circuit, inputs=circuit.outputs, steps=steps, outputs=circuit.inputs)


def _halves(shape: Shape, bits: int) -> tuple[int, int]:
    assert isinstance(shape, Product)
    return bits & (1 << shape.left.width) - 1, bits >> shape.left.width


def _pair(shape: Shape, left: int, right: int) -> int:
    assert isinstance(shape, Product)
    return left | right << shape.left.width


def _left(payload: int) -> int:
    return payload << 1


def _right(payload: int) -> int:
    return payload << 1 | 1


def _primitive(iso: terms.Iso, bits: int) -> int:
    source, target = iso.source, iso.target
    is_right, payload = bits & 1, bits >> 1
    match iso.name:
        case "swap+":
            return _left(payload) if is_right else _right(payload)
        case "assocr+" if is_right:
            return _right(_right(payload))
        case "assocr+":
            return _right(_left(payload >> 1)) if payload & 1 else _left(payload >> 1)
        case "assocl+" if is_right:
            return _right(payload >> 1) if payload & 1 else _left(_right(payload >> 1))
        case "assocl+":
            return _left(_left(payload))
        case "unite+l" | "unite+r":
            return payload
        case "uniti+l":
            return _right(bits)
        case "uniti+r":
            return _left(bits)
        case "swap*":
            return _pair(target, *reversed(_halves(source, bits)))
        case "dist":
            assert isinstance(target, Sum)
            tagged, other = _halves(source, bits)
            return (_right if is_right else _left)(_pair(target.arm(is_right), tagged >> 1, other))
        case "factor":
            assert isinstance(source, Sum)
            own, other = _halves(source.arm(is_right), payload)
            return _pair(target, _right(own) if is_right else _left(own), other)
        case _:
            # Regrouping pairs moves no bit, and the laws of 0 have no value to act on.
            return bits
