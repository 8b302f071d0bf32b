"""Boolean functions of wires that are not changing, as a graph of XORs and ANDs."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from typing import NamedTuple

from ....dialects.gate.circuit import Wire
from ....support.shapes import Product, Shape, Sum

Atom = int
"""A wire's value, or an AND. Atom 0 is the constant 1, and operands come before their AND."""

Form = frozenset[Atom]
"""The XOR of some atoms."""

ZERO: Form = frozenset()
ONE: Form = frozenset({0})

_LONGEST_COMPARED_PRODUCT = 24


def negate(form: Form) -> Form:
    return form ^ ONE


def is_constant(form: Form) -> bool:
    return form <= ONE


def only_atom(form: Form) -> Atom | None:
    """The atom that the form is, or is the negation of."""
    return max(form) if len(form) == 1 + (0 in form) else None


class And(NamedTuple):
    left: Form
    right: Form


class Logic:
    """
    The atoms of one lowering. Equal ANDs are one atom.

    A wire holds still only for the length of some scope. An atom's level is the depth of the
    innermost scope that it depends on, and it means nothing once that scope has ended.
    """

    def __init__(self) -> None:
        self.nodes: list[Wire | And] = [-1]
        self.validity: dict[Atom, Callable[[], Form]] = {}
        """For a bit of a value that has unused encodings: a form that is true in every run."""
        self.simplest: dict[tuple[Form, ...], Sequence[Form]] = {}
        self._levels = [-1]
        self._ands: dict[frozenset[Form], Form] = {}
        self._factors: dict[Form, frozenset[Form]] = {}

    def variable(self, wire: Wire, level: int) -> Form:
        return self._new(wire, level)

    def _new(self, node: Wire | And, level: int) -> Form:
        self.nodes.append(node)
        self._levels.append(level)
        return frozenset((len(self.nodes) - 1,))

    def level(self, form: Form) -> int:
        return max(map(self._levels.__getitem__, form), default=-1)

    def as_wire(self, form: Form) -> Wire | None:
        """The wire that holds exactly this form."""
        node = self.nodes[max(form)] if len(form) == 1 else -1
        return node if isinstance(node, int) and node >= 0 else None

    def as_and(self, form: Form) -> And | None:
        node = self.nodes[max(form)] if len(form) == 1 else None
        return node if isinstance(node, And) else None

    def factors(self, form: Form) -> frozenset[Form]:
        """Forms whose product it is."""
        return self._factors.get(form) or frozenset((form,))

    def both(self, left: Form, right: Form) -> Form:
        if not left or right == ONE:
            return left
        if not right or left == ONE:
            return right
        key = frozenset((left, right))
        if key not in self._ands:
            self._ands[key] = self._conjoin(left, right)
        return self._ands[key]

    def _conjoin(self, left: Form, right: Form) -> Form:
        first, second = self.factors(left), self.factors(right)
        if first <= second or left in second:
            return right
        if second <= first or right in first:
            return left
        for factors, others in ((first, second), (second, first)):
            for negated in map(negate, factors):
                if self.factors(negated) <= others:
                    return ZERO
        for single, product in ((left, right), (right, left)):
            # Where x is false, so is any product with x in it.
            if negate(single) in self.factors(negate(product)):
                return single
        form = self._new(And(left, right), max(self.level(left), self.level(right)))
        if len(first) + len(second) <= _LONGEST_COMPARED_PRODUCT:
            self._factors[form] = first | second
        return form

    def all(self, forms: Iterable[Form]) -> Form:
        product = ONE
        for form in forms:
            product = self.both(product, form)
        return product

    def choose(self, condition: Form, then: Form, otherwise: Form) -> Form:
        then, otherwise = self.given(then, condition), self.given(otherwise, negate(condition))
        if is_constant(then) and not is_constant(otherwise):
            return then ^ self.both(negate(condition), then ^ otherwise)
        return otherwise ^ self.both(condition, then ^ otherwise)

    def given(self, form: Form, fact: Form) -> Form:
        """A form that is the same wherever `fact` holds, and no larger."""
        for factor in (fact, *sorted(self._factors.get(fact, ()), key=sorted)):
            if factor - ONE <= form:
                form ^= negate(factor)
        return form

    def encodes(self, shape: Shape, bits: Sequence[Form]) -> Form:
        """Where the bits are a value of the shape, followed by zeros."""
        parts = [negate(bit) for bit in bits[shape.width :]]
        if not shape.count:
            return ZERO
        if not shape.is_even and isinstance(shape, Sum):
            low, high = (self.encodes(shape.arm(tag), bits[1 : shape.width]) for tag in (0, 1))
            parts.append(self.choose(bits[0], high, low))
        elif not shape.is_even and isinstance(shape, Product):
            middle = shape.left.width
            parts.append(self.encodes(shape.left, bits[:middle]))
            parts.append(self.encodes(shape.right, bits[middle : shape.width]))
        return self.all(parts)

    def substituted(self, forms: Sequence[Form], equals: Mapping[Form, Form]) -> list[Form]:
        """The forms, with each key of `equals` replaced wherever it occurs in them."""
        done = dict[Form, Form]()

        def rebuild(form: Form) -> Form:
            if form in equals:
                return equals[form]
            if form not in done:
                if node := self.as_and(form):
                    done[form] = self.both(rebuild(node.left), rebuild(node.right))
                else:
                    parts = (
                        [rebuild(frozenset({atom})) for atom in sorted(form)]
                        if len(form) > 1
                        else [form]
                    )
                    done[form] = reduce(frozenset[Atom].__xor__, parts)
            return done[form]

        return [rebuild(form) if equals else form for form in forms]

    def cone(self, forms: Iterable[Form]) -> list[Atom]:
        """The atoms that the forms depend on, operands first."""
        seen = set[Atom]()
        pending = list(forms)
        while pending:
            for atom in pending.pop() - seen:
                seen.add(atom)
                if isinstance(node := self.nodes[atom], And):
                    pending += node
        return sorted(seen - ONE)


class Zeros:
    """Tells the values that forms must have where some others are zero."""

    def __init__(self, logic: Logic, zeros: Iterable[Form]) -> None:
        self._nodes = logic.nodes
        self._values: dict[Form, int | None] = {}
        self._atoms: dict[Atom, int | None] = {0: 1}
        self._sums: list[Form] = []
        for form in zeros:
            if atom := only_atom(form):
                self._atoms[atom] = int(0 in form)
            elif not is_constant(form):
                self._sums.append(form)
        self._is_empty = len(self._atoms) == 1 and not self._sums

    def vanishes(self, form: Form) -> bool:
        return not self._is_empty and self._value(form) == 0

    def _value(self, form: Form) -> int | None:
        if form not in self._values:
            rest = form
            for zero in self._sums:
                if zero - ONE <= rest:
                    rest ^= zero
            self._values[form] = self._parity(rest)
        return self._values[form]

    def _parity(self, form: Form) -> int | None:
        parity = 0
        for atom in form:
            if (value := self._atom(atom)) is None:
                return None
            parity ^= value
        return parity

    def _atom(self, atom: Atom) -> int | None:
        if atom not in self._atoms:
            node = self._nodes[atom]
            values = [self._value(each) for each in node] if isinstance(node, And) else [None]
            self._atoms[atom] = 0 if 0 in values else None if None in values else 1
        return self._atoms[atom]
