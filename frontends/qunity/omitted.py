"""
Finds the sizes and types that a use leaves out, by matching the signature against the types there.

Type definitions are run backwards, so this works for a program's own types as for the library's.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction

from .evaluation import Evaluator
from .syntax import Declaration, Node, given_arguments, mentions, sigil_of
from .types import PairType, Type, Unknown, Variant, outermost, resolve
from .values import Parameters, Value

_BASE_CASES = range(4)
"""The sizes at which a recursive type is taken to be able to stop."""


class Matcher:
    """Each method adds what it learns to `found`, and gives False if there can be no match."""

    def __init__(self, evaluator: Evaluator) -> None:
        self._evaluator = evaluator
        self._aliases: dict[tuple[object, ...], Parameters | None] = {}

    def all(
        self,
        nodes: Sequence[Node],
        types: Sequence[Type],
        names: Collection[str],
        found: Parameters,
    ) -> bool:
        """Goes round until it learns no more, as `#m + #n` needs."""
        while True:
            count = len(found)
            fits = [self._type(n, t, names, found) for n, t in zip(nodes, types, strict=True)]
            if len(found) in (count, len(names)):
                return all(fits)

    def known_part(self, node: Node, holes: Mapping[str, Type], found: Parameters) -> Type:
        """The type, with an unknown for each part that depends on a name in `holes`."""
        if not mentions(node, holes):
            return self._evaluator.type(node, found)
        if node.kind == "*":
            return PairType(*(self.known_part(part, holes, found) for part in node.parts))
        return holes.get(node.text) or Unknown()

    def instance(
        self, declaration: Declaration, type_: Type, found: Parameters
    ) -> Parameters | None:
        """The arguments for which the definition gives this type, as far as the type tells."""
        type_ = outermost(type_)
        if isinstance(type_, Unknown):
            return found
        if declaration.body is None:
            origin, arguments = self._evaluator.variants.get(type_, (None, found))
            return arguments if origin is declaration else found
        key = declaration.span, type_, *found.items()
        if key in self._aliases:
            return self._aliases[key]
        # A definition that leads back to itself tells nothing.
        self._aliases[key], found = found, dict(found)
        names = [parameter.name for parameter in declaration.parameters]
        result = found if self.all([declaration.body], [type_], names, found) else None
        self._aliases[key] = result
        if not type_.shape:
            del self._aliases[key]
        return result

    def _type(self, node: Node, type_: Type, names: Collection[str], found: Parameters) -> bool:
        type_, missing = outermost(resolve(type_)), _missing(names, found)
        if isinstance(type_, Unknown):
            return True
        if node.kind == "if":
            if mentions(node.parts[0], missing):
                return self._either_branch(node, type_, names, found)
            branch = node.parts[1 if self._evaluator.holds(node.parts[0], found) else 2]
            return self._type(branch, type_, names, found)
        if node.kind == "*":
            while isinstance(type_, Variant) and len(type_.tails) == 1:
                type_ = type_.arms[0][1]
            return isinstance(type_, PairType) and self.all(
                node.parts, (type_.left, type_.right), names, found
            )
        if node.kind == "refuse":
            return False
        if not mentions(node, missing):
            known = self._evaluator.type(node, found)
            return _may_be(known, type_)
        if node.kind != "name" or sigil_of(node.text) != "'":
            return False
        if node.text in missing:
            if type_.shape:
                found[node.text] = self._evaluator.interned(type_)
            return True
        return self._named(node, type_, names, found)

    def _named(self, use: Node, type_: Type, names: Collection[str], found: Parameters) -> bool:
        evaluator, missing = self._evaluator, _missing(names, found)
        declaration = evaluator.names.lookup(use, ())
        given = given_arguments(declaration, use)
        known: Parameters = {
            name: (evaluator.numeric if name[0] == "#" else evaluator.type)(node, found)
            for name, node in given.items()
            if name[0] in "#'" and not mentions(node, missing)
        }
        arguments = self.instance(declaration, type_, known)
        return arguments is not None and all(
            self._argument(node, arguments[name], names, found)
            for name, node in given.items()
            if name in arguments and name[0] in "#'"
        )

    def _argument(
        self, node: Node, value: Value, names: Collection[str], found: Parameters
    ) -> bool:
        if isinstance(value, Type):
            return self._type(node, value, names, found)
        missing = _missing(names, found)
        while node.kind in ("+", "-", "*", "/", "^") and isinstance(value, int):
            is_open = [mentions(part, missing) for part in node.parts]
            if is_open[0] == is_open[1]:
                return True
            other = self._evaluator.real(node.parts[is_open[0]], found)
            if not isinstance(other, int) or (node.kind in "*/" and not other):
                return True
            operand = _undone(node.kind, value, other, is_left=is_open[0])
            if operand is None or operand.denominator != 1:
                return operand is None
            node, value = node.parts[is_open[1]], int(operand)
        if node.kind == "name" and node.text in missing and not node.parts:
            if isinstance(value, int) and value < 0:
                return False
            found[node.text] = value
        return True

    def _either_branch(
        self, node: Node, type_: Type, names: Collection[str], found: Parameters
    ) -> bool:
        condition, possible = node.parts[0], list[Parameters]()
        for verdict, branch in zip((True, False), node.parts[1:], strict=True):
            trial = dict(found)
            if self._type(branch, type_, names, trial) and self._condition(
                condition, verdict, names, trial
            ):
                possible.append(trial)
        if len(possible) == 1:
            found.update(possible[0])
        return bool(possible)

    def _condition(
        self, node: Node, verdict: bool, names: Collection[str], found: Parameters
    ) -> bool:
        """A base case does not show its size, which is the last one that leads there."""
        holds = self._evaluator.holds
        missing = [name for name in _missing(names, found) if mentions(node, {name})]
        if not missing:
            return holds(node, found) == verdict
        if len(missing) == 1 and missing[0][0] == "#":
            sizes = [n for n in _BASE_CASES if holds(node, {**found, missing[0]: n}) == verdict]
            if sizes and sizes[-1] != _BASE_CASES[-1]:
                found[missing[0]] = sizes[-1]
        return True


def _missing(names: Collection[str], found: Parameters) -> list[str]:
    return [name for name in names if name not in found]


def _may_be(known: Type, type_: Type) -> bool:
    """A type with holes is a pair, and what is in it is left to unification."""
    return known.shape is type_.shape if type_.shape else bool(known.size > 1)


def _undone(symbol: str, result: int, other: int, *, is_left: bool) -> Fraction | None:
    """The operand that gives this result with the other one, if that can be told."""
    match symbol:
        case "+":
            return Fraction(result - other)
        case "-":
            return Fraction(result + other if is_left else other - result)
        case "*":
            return Fraction(result, other)
        case "/" if is_left:
            return Fraction(result * other)
        case "^" if not is_left and other == 2 and result.bit_count() == 1:
            return Fraction(result.bit_length() - 1)
        case _:
            return None
