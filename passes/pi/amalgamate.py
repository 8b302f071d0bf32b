"""The normal form of QuantumΠ arrows: classical layers in two bases, in turn."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from itertools import groupby
from typing import NamedTuple

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp

from ...dialects.pi import terms
from ...dialects.pi.reader import take_functions
from ...dialects.pi.terms import Function, Term
from ...dialects.pi.writer import write_functions
from ...dialects.qpi import ops as qpi
from ...dialects.qpi.dialect import FuncOp
from ...support.angles import Angle, from_radians
from ...support.errors import CompileError
from ...support.shapes import Shape
from ..base import Pass
from .algebra import Simplifier, body_of, side_by_side, then

_UNFOLDED = 500
"""The most combinators that a call or a repetition may unfold to. Larger ones stay as they are."""

_MULTIPLE_OF_PI = re.compile(r"(-?)(?:(\d+\.?\d*)\*?)?(?:pi|π)(?:/(0*[1-9]\d*))?")


@dataclass(frozen=True)
class Amalgamate(Pass):
    """
    Normalises QuantumΠ arrows to alternating Z and φ layers, and expands the rotations.

    Neighbouring layers in the same basis fuse, and identities go. Each φ layer then becomes a
    `qpi.rotate`, a Z layer and the inverse rotation, on just the parts that it acts on. `phi` is
    the angle of each `qpi.arr_phi` that states none, in radians or as a multiple of pi: "pi/6".
    """

    name = "amalgamate"

    phi: float | int | str = "pi/8"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        normalizer = Normalizer(_angle(str(self.phi)))
        if _is_amalgamated(module):
            return
        roots = take_functions(module, is_quantum=True)
        write_functions(module, [normalizer.function(root) for root in roots])


def _is_amalgamated(module: ModuleOp) -> bool:
    """Whether rotations have been expanded, and none is left to expand."""
    kinds = set[type]()
    pending = [op.body for op in module.ops if isinstance(op, FuncOp)]
    while pending:
        for op in pending.pop().block.ops:
            kinds.add(type(op))
            pending += () if isinstance(op, qpi.ArrZOp) else op.regions
    return qpi.RotateOp in kinds and qpi.ArrPhiOp not in kinds


def _angle(text: str) -> Angle:
    try:
        found = _MULTIPLE_OF_PI.fullmatch(text.replace(" ", ""))
        if found:
            angle = float(found[1] + (found[2] or "1")) / float(found[3] or 1)
        else:
            angle = from_radians(float(text))
    except (ValueError, OverflowError):
        angle = math.nan
    if not math.isfinite(angle):
        raise CompileError(None, f"phi is a number of radians or a multiple of pi, not {text!r}")
    return math.remainder(angle, 2)


class Basis(Enum):
    Z = auto()
    EITHER = auto()
    """Only multiplicative isomorphisms."""
    NEITHER = auto()
    """States, effects and whatever else is not a classical term."""


class Layer(NamedTuple):
    basis: Basis | Angle
    """A rotated basis is its angle."""
    term: Term


class Normalizer:
    def __init__(self, phi: Angle) -> None:
        self._phi = phi
        self._classical = Simplifier()
        self._functions: dict[Function, Function] = {}
        self._called: dict[tuple[Function, bool], list[Layer]] = {}

    def function(self, function: Function) -> Function:
        if function not in self._functions:
            body = self._expanded(function.body.source, self.layers(function.body))
            normal = Function(function.name, body, True, function.origin, function.original)
            self._functions[function] = normal
        return self._functions[function]

    def layers(self, term: Term) -> list[Layer]:
        layers: list[Layer] = []
        for step in terms.steps(term):
            _extend(layers, self._layers_of_step(step))
        return layers

    def _layers_of_step(self, term: Term) -> list[Layer]:
        match term:
            case terms.Iso():
                return [Layer(Basis.EITHER, term)]
            case terms.Arrow():
                body = self._classical.term(term.body)
                phi = self._phi if term.phi is None else term.phi
                return [_layer(phi if term.is_rotated else Basis.Z, body)]
            case terms.Times():
                return _zipped(term, self.layers(term.left), self.layers(term.right))
            case terms.Call() if term.size <= _UNFOLDED:
                key = term.function, term.is_inverted
                if key not in self._called:
                    self._called[key] = self.layers(body_of(term))
                return [Layer(b, terms.located(t, term.span)) for b, t in self._called[key]]
            case terms.Call():
                call = terms.Call(self.function(term.function), term.is_inverted)
                return [Layer(Basis.NEITHER, terms.located(call, term.span))]
            case terms.Repeat():
                return self._repeated(term)
            case _:
                return [Layer(Basis.NEITHER, term)]

    def _repeated(self, term: terms.Repeat) -> list[Layer]:
        once = self.layers(term.body)
        if term.size <= _UNFOLDED or not once:
            return once * term.count
        if len(once) == 1 and once[0].basis is not Basis.NEITHER:
            repeated = self._classical.term(terms.Repeat(term.count, once[0].term))
            return [Layer(Basis.Z if once[0].basis is Basis.EITHER else once[0].basis, repeated)]
        return [Layer(Basis.NEITHER, terms.Repeat(term.count, self._expanded(term.source, once)))]

    def _expanded(self, source: Shape, layers: Iterable[Layer]) -> Term:
        return terms.sequence(source, [self._expand(layer) for layer in layers])

    def _expand(self, layer: Layer) -> Term:
        if not isinstance(layer.basis, Basis):
            return self._conjugated(layer.term, layer.basis)
        return terms.Arrow(layer.term, is_rotated=False) if layer.basis is Basis.Z else layer.term

    def _conjugated(self, term: Term, phi: Angle) -> Term:
        """R(target)^-1 term R(source). The rotation of a pair is that of its sides."""
        parts: list[Term] = []
        for on_pairs, group in groupby(terms.steps(term), _keeps_pairs):
            run = list(group)
            if on_pairs:
                parts += [self._conjugated_sides(step, phi) for step in run]
                continue
            source, target = run[0].source, run[-1].target
            inner = terms.Arrow(terms.sequence(source, run), is_rotated=False)
            layer = terms.Rotate(phi, source), inner, terms.Rotate(-phi, target)
            parts += [terms.located(step, run[0].span) for step in layer]
        return terms.sequence(term.source, parts)

    def _conjugated_sides(self, step: Term, phi: Angle) -> Term:
        if not isinstance(step, terms.Times):
            return step
        return terms.Times(self._conjugated(step.left, phi), self._conjugated(step.right, phi))


def _keeps_pairs(step: Term) -> bool:
    return isinstance(step, terms.Times) or (
        isinstance(step, terms.Iso) and step.law.is_multiplicative
    )


def _is_multiplicative(term: Term) -> bool:
    # From the end, where a long layer nearly always shows at once that it is not.
    while isinstance(term, terms.Then | terms.Times):
        if not _is_multiplicative(term.right):
            return False
        term = term.left
    return isinstance(term, terms.Identity) or _keeps_pairs(term)


def _layer(basis: Basis | Angle, term: Term) -> Layer:
    return Layer(Basis.EITHER if _is_multiplicative(term) else basis, term)


def _common_basis(first: Basis | Angle, second: Basis | Angle) -> Basis | Angle | None:
    bases = {first, second} - {Basis.EITHER} or {Basis.EITHER}
    return bases.pop() if len(bases) == 1 else None


def _extend(layers: list[Layer], more: Iterable[Layer]) -> None:
    for layer in more:
        while layers and not isinstance(layer.term, terms.Identity):
            basis = _common_basis(layers[-1].basis, layer.basis)
            if basis is None or basis is Basis.NEITHER:
                break
            before = layers.pop()
            fused = then(before.term, layer.term)
            has_shrunk = fused.size < before.term.size + layer.term.size
            layer = (
                _layer(basis, fused)
                if has_shrunk and basis is not Basis.EITHER
                else Layer(basis, fused)
            )
        if not isinstance(layer.term, terms.Identity):
            layers.append(layer)


def _zipped(pair: terms.Times, lefts: list[Layer], rights: list[Layer]) -> list[Layer]:
    """Layers of the two sides share a layer where they can, and otherwise the longer side goes."""
    lefts, rights = lefts[::-1], rights[::-1]
    left: Term = terms.Identity(pair.left.source)
    right: Term = terms.Identity(pair.right.source)
    zipped: list[Layer] = []
    while lefts or rights:
        shared = _common_basis(lefts[-1].basis, rights[-1].basis) if lefts and rights else None
        from_left = shared is not None or len(lefts) >= len(rights)
        from_right = shared is not None or not from_left
        basis = (lefts if from_left else rights)[-1].basis if shared is None else shared
        left = lefts.pop().term if from_left else terms.Identity(left.target)
        right = rights.pop().term if from_right else terms.Identity(right.target)
        zipped.append(Layer(basis, side_by_side(terms.Times, left, right)))
    return zipped
