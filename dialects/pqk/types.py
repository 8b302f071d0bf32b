"""The types of Figure 13, as diagrams whose leaves depend on no lifted variable."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...support.errors import CompileError, did_you_mean
from .annotations import Annotation, Form
from .diagrams import (
    FALSE,
    NO_VARIABLE,
    TRUE,
    Condition,
    Constant,
    Diagram,
    Diagrams,
    Node,
    Pair,
    Variable,
)
from .liftings import Lifting, Scope, in_order, match_trees, truth_of

Type = Diagram

UNIT = Constant("1")
BIT = Constant("Bit")
QUBIT = Constant("Qubit")

_GROUND = {Form.UNIT: UNIT, Form.BIT: BIT, Form.QUBIT: QUBIT}


@dataclass(frozen=True, eq=False)
class Bang(Diagram):
    inner: Type


@dataclass(frozen=True, eq=False)
class Arrow(Diagram):
    """`takes -o gives`, or `Circ(takes, gives)`. It numbers its own variables from 0."""

    takes: Type
    liftings: tuple[Lifting, ...]
    gives: Type
    is_circuit: bool


class Types(Diagrams):
    def __init__(self) -> None:
        super().__init__()
        self._holding: dict[tuple[Type, Callable[[Type], bool]], Condition] = {}
        self._differing: dict[tuple[Type, Type], Condition] = {}

    def fault(self, branches: Condition, message: str) -> CompileError:
        """An error that names one of the branches. It does not have a place yet."""
        branch = self.example(branches)
        return CompileError(None, f"on the branch {branch}, {message}" if branch else message)

    def look_up(self, scope: Scope, name: str, branches: Condition) -> list[Lifting]:
        found, missing = scope.look_up(name, branches)
        if missing is not FALSE:
            hint = did_you_mean(name, scope.names()) if name not in scope.names() else ""
            raise self.fault(missing, f"no variable {name} has been lifted{hint}")
        return found

    def bang(self, inner: Type, branches: Condition) -> Type:
        parts = [self.within(inner, branches)]
        return self.spread(parts, NO_VARIABLE, lambda parts: self.make(Bang, *parts))

    def arrow(
        self,
        takes: Type,
        liftings: Sequence[Lifting],
        gives: Type,
        branches: Condition,
        first_own: Variable,
        *,
        is_circuit: bool = False,
    ) -> Type:
        """The type of a function made on those branches. Earlier variables move out in front."""

        def close(parts: Sequence[Diagram]) -> Type:
            kept = [
                each._replace(where=where)
                for each, where in zip(liftings, parts[2:], strict=True)
                if where is not FALSE
            ]
            variables = sorted({each.variable for each in kept})
            number = {variable: index for index, variable in enumerate(variables)}
            renumber = self.substitution(lambda old: self.is_one(number[old]))
            own = tuple(Lifting(name, number[old], renumber(where)) for name, old, where in kept)
            return self.make(Arrow, parts[0], own, renumber(parts[1]), is_circuit)

        parts = (takes, gives, *(each.where for each in liftings))
        return self.spread([self.within(part, branches) for part in parts], first_own, close)

    def instantiate(self, arrow: Arrow, branches: Condition) -> tuple[list[Lifting], Type]:
        """The effect and the result of one call, with variables of its own."""
        names = {each.variable: each.name for each in in_order(arrow.liftings)}
        fresh = [self.new_variable(name) for name in names.values()]
        rename = self.substitution(lambda old: self.is_one(fresh[old]))
        effect = [
            Lifting(name, fresh[old], self.both(branches, rename(where)))
            for name, old, where in arrow.liftings
        ]
        return effect, rename(arrow.gives)

    def resolve(self, written: Annotation, scope: Scope, branches: Condition) -> Type:
        """What an annotation means on those branches."""
        self.spend()
        form, parts, variable = written
        match form:
            case Form.TENSOR:
                return self.pair(*(self.resolve(part, scope, branches) for part in parts))
            case Form.BANG:
                return self.bang(self.resolve(parts[0], scope, branches), branches)
            case Form.LIFTED:
                truth = truth_of(self, self.look_up(scope, variable, branches))
                arms = self.without(branches, truth), self.both(branches, truth)
                found = [
                    self.resolve(part, scope, arm)
                    for part, arm in zip(parts, arms, strict=True)
                    if arm is not FALSE
                ]
                return self.choose(truth, found[-1], found[0])
            case Form.FUNCTION | Form.CIRCUIT:
                return self._resolve_arrow(written, scope, branches)
            case _:
                return _GROUND[form]

    def _resolve_arrow(self, written: Annotation, outer: Scope, branches: Condition) -> Type:
        takes = self.resolve(written.parts[0], outer, branches)
        first_own = len(self.names)
        scope = Scope(self, outer, first_own)

        def resolve_tree(tree: Annotation, where: Condition) -> Type:
            if tree.form is not Form.LIFTED:
                return self.resolve(tree, scope, where)
            if scope.clash(tree.variable, where) is not FALSE:
                raise self.fault(where, f"this type lifts {tree.variable} twice")
            variable = self.new_variable(tree.variable)
            scope.add_own(Lifting(tree.variable, variable, where))
            truth = self.is_one(variable)
            zero = resolve_tree(tree.parts[0], self.without(where, truth))
            return self.choose(truth, resolve_tree(tree.parts[1], self.both(where, truth)), zero)

        gives = resolve_tree(written.parts[1], branches)
        is_circuit = written.form is Form.CIRCUIT
        if is_circuit and not self.are_wires(self.within(self.pair(takes, gives), branches)):
            raise self.fault(branches, "a circuit takes and gives only 1, Bit, Qubit and tuples")
        return self.arrow(takes, scope.effect(), gives, branches, first_own, is_circuit=is_circuit)

    def are_wires(self, *types: Type) -> bool:
        """Whether they are M-types on every branch."""
        return all(self.holds(each, _is_not_wire) is FALSE for each in types)

    def holds(self, whole: Type, test: Callable[[Type], bool]) -> Condition:
        """Where the type, or a component of it, passes the test."""
        if (whole, test) not in self._holding:
            if isinstance(whole, Node):
                one, zero = self.holds(whole.one, test), self.holds(whole.zero, test)
                found = self.choose(self.is_one(whole.first), one, zero)
            elif isinstance(whole, Pair):
                found = self.either(self.holds(whole.left, test), self.holds(whole.right, test))
            else:
                found = TRUE if test(whole) else FALSE
            self._holding[whole, test] = found
        return self._holding[whole, test]

    def differ(self, actual: Type, wanted: Type) -> Condition:
        """Where two types differ by more than the names of the variables that they bind."""
        if actual is wanted:
            return FALSE
        if (actual, wanted) not in self._differing:
            self.spend()
            self._differing[actual, wanted] = self._differ(actual, wanted)
        return self._differing[actual, wanted]

    def _differ(self, actual: Type, wanted: Type) -> Condition:
        match actual, wanted:
            case Pair(), Pair():
                left = self.differ(actual.left, wanted.left)
                return self.either(left, self.differ(actual.right, wanted.right))
            case (Node(), _) | (_, Node()):
                variable = min(actual.first, wanted.first)
                halves = self.halves(actual, variable), self.halves(wanted, variable)
                zero, one = map(self.differ, *halves)
                return self.choose(self.is_one(variable), one, zero)
            case Bang(), Bang():
                return self.differ(actual.inner, wanted.inner)
            case Arrow(), Arrow() if actual.is_circuit == wanted.is_circuit:
                matched = match_trees(self, wanted.liftings, actual.liftings)
                if matched is None:
                    return TRUE
                gives = self.substitution(matched[0].__getitem__)(wanted.gives)
                faults = self.differ(actual.takes, wanted.takes), self.differ(actual.gives, gives)
                return FALSE if faults == (FALSE, FALSE) else TRUE
            case _:
                return TRUE

    def spell(self, whole: Type, branches: Condition = TRUE) -> str:
        """As a program writes the type on the branch that `example` names. Long ones are cut."""
        return _Speller(self).spell(self.within(whole, self._first_branch(branches)), self.names, 0)

    def spell_result(self, arrow: Arrow) -> str:
        return _Speller(self).spell_tree(in_order(arrow.liftings), arrow.gives, TRUE)

    def _first_branch(self, branches: Condition) -> Condition:
        if not isinstance(branches, Node):
            return TRUE
        truth = self.is_one(branches.first)
        if branches.zero is FALSE:
            return self.both(truth, self._first_branch(branches.one))
        return self.without(self._first_branch(branches.zero), truth)


def is_linear(leaf: Type) -> bool:
    return leaf is BIT or leaf is QUBIT or (isinstance(leaf, Arrow) and not leaf.is_circuit)


def _is_not_wire(leaf: Type) -> bool:
    return not isinstance(leaf, Constant)


class _Speller:
    def __init__(self, types: Types) -> None:
        self._types = types
        self._room = 160

    def spell(self, whole: Type, names: Sequence[str], tightness: int) -> str:
        self._room -= 1
        match whole:
            case _ if self._room < 0:
                return "..."
            case Node():
                zero, one = (self.spell(half, names, 0) for half in (whole.zero, whole.one))
                return f"{names[whole.first]}{{{zero}}}{{{one}}}"
            case Pair():
                length, rest = 2, whole.right
                while isinstance(rest, Pair) and rest.left is whole.left:
                    length, rest = length + 1, rest.right
                if length > 3 and rest is whole.left and isinstance(rest, Constant):
                    return f"{rest.name}^{length}"
                text = f"{self.spell(whole.left, names, 2)} * {self.spell(whole.right, names, 1)}"
                return f"({text})" if tightness > 1 else text
            case Bang():
                return f"!{self.spell(whole.inner, names, 2)}"
            case Arrow():
                takes = self.spell(whole.takes, names, 1)
                gives = self.spell_tree(in_order(whole.liftings), whole.gives, TRUE)
                if whole.is_circuit:
                    return f"Circ({takes}, {gives})"
                return f"({takes} -o {gives})" if tightness else f"{takes} -o {gives}"
            case _:
                assert isinstance(whole, Constant)
                return whole.name

    def spell_tree(
        self, later: Sequence[Lifting], gives: Type, path: Condition, above: Sequence[str] = ()
    ) -> str:
        """A type cannot lift a name twice on a path, so one that is `above` gets primes."""
        types = self._types
        self._room -= 1
        for index, (name, variable, where) in enumerate(later if self._room > 0 else ()):
            if types.both(path, where) is not FALSE:
                truth = types.is_one(variable)
                paths = types.without(path, truth), types.both(path, truth)
                while name in above:
                    stem, bracket, subscripts = name.partition("[")
                    name = f"{stem}'{bracket}{subscripts}"
                rest = later[index + 1 :]
                zero, one = (self.spell_tree(rest, gives, each, (*above, name)) for each in paths)
                return f"{name}{{{zero}}}{{{one}}}"
        return self.spell(types.within(gives, path), (), 0)
