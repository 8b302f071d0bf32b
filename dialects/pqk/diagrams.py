"""
Lifted objects as decision diagrams over lifted variables.

The paper decorates a lifting tree with a leaf for each path. Here equal subtrees are one object and
a variable that makes no difference is not tested, so n liftings need not cost 2^n.
"""

from __future__ import annotations

import sys
from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from ...support.errors import CompileError
from ...support.limits import Limit

Variable = int
"""One lifting. Later ones have higher numbers, and are tested further from the root."""

NO_VARIABLE = sys.maxsize


class Diagram:
    """A leaf, unless it is a `Node` or a `Pair`. Equal diagrams are the same object."""

    first: Variable = NO_VARIABLE
    """The earliest variable that it depends on."""


class Node(Diagram):
    def __init__(self, variable: Variable, zero: Diagram, one: Diagram) -> None:
        self.first, self.zero, self.one = variable, zero, one


class Pair(Diagram):
    """Its sides vary on their own, so a tuple of n lifted wires has no 2^n leaves either."""

    def __init__(self, left: Diagram, right: Diagram) -> None:
        self.first, self.left, self.right = min(left.first, right.first), left, right


@dataclass(frozen=True, eq=False)
class Constant(Diagram):
    name: str


Condition = Diagram
"""A diagram whose leaves are `TRUE` and `FALSE`: a set of branches."""

FALSE = Constant("false")
TRUE = Constant("true")

Made = TypeVar("Made", bound=Diagram)
Result = TypeVar("Result")


def variables_in(whole: Diagram) -> set[Variable]:
    seen, pending = set[Diagram](), [whole]
    while pending:
        if (part := pending.pop()).first != NO_VARIABLE and part not in seen:
            seen.add(part)
            if isinstance(part, Node):
                pending += part.zero, part.one
            elif isinstance(part, Pair):
                pending += part.left, part.right
    return {part.first for part in seen}


class Diagrams:
    """Makes diagrams, and refuses a program that takes too much work."""

    def __init__(self) -> None:
        self.names: list[str] = []
        """Each variable's name."""
        self._made: dict[tuple[Hashable, ...], Any] = {}
        self._halves: dict[tuple[Diagram, Variable], tuple[Diagram, Diagram]] = {}
        self._chosen: dict[tuple[Diagram, Diagram, Diagram], Diagram] = {}
        self._narrowed: dict[tuple[Diagram, Diagram], Diagram] = {}
        self._steps_left = Limit.GATES.most
        self._most_variables = Limit.QUBITS.most

    def spend(self, steps: int = 1) -> None:
        self._steps_left -= steps
        if self._steps_left < 0:
            raise _too_many(Limit.GATES, "steps of circuit building")

    def attempt(self, steps: int, work: Callable[[], Result]) -> Result | None:
        """None if the work takes more steps than that. It must raise no other error."""
        set_aside = max(self._steps_left - steps, 0)
        self._steps_left -= set_aside
        try:
            return work()
        except CompileError:
            if not set_aside:
                raise
            return None
        finally:
            self._steps_left += set_aside

    def new_variable(self, name: str) -> Variable:
        if len(self.names) >= self._most_variables:
            raise _too_many(Limit.QUBITS, "lifted variables")
        self.names.append(name)
        return len(self.names) - 1

    def make(self, kind: Callable[..., Made], *fields: Hashable) -> Made:
        """The one object of that kind with those fields."""
        key = (kind, *fields)
        made = self._made.get(key)
        if made is None:
            made = self._made[key] = kind(*fields)
        return made

    def pair(self, left: Diagram, right: Diagram) -> Pair:
        return self.make(Pair, left, right)

    def is_one(self, variable: Variable) -> Condition:
        return self.make(Node, variable, FALSE, TRUE)

    def _node(self, variable: Variable, zero: Diagram, one: Diagram) -> Diagram:
        if zero is one:
            return zero
        self.spend()
        if isinstance(zero, Pair) and isinstance(one, Pair):
            return self.choose(self.is_one(variable), one, zero)
        return self.make(Node, variable, zero, one)

    def halves(self, diagram: Diagram, variable: Variable) -> tuple[Diagram, Diagram]:
        """What it is where the variable is 0 and 1. It depends on no earlier variable."""
        if diagram.first != variable:
            return diagram, diagram
        if isinstance(diagram, Node):
            return diagram.zero, diagram.one
        assert isinstance(diagram, Pair)
        if (diagram, variable) not in self._halves:
            self.spend()
            sides = self.halves(diagram.left, variable), self.halves(diagram.right, variable)
            zero, one = map(self.pair, *sides)
            self._halves[diagram, variable] = zero, one
        return self._halves[diagram, variable]

    def choose(self, condition: Condition, then: Diagram, otherwise: Diagram) -> Diagram:
        if condition is TRUE or then is otherwise:
            return then
        if condition is FALSE:
            return otherwise
        if otherwise is FALSE and (then is TRUE or then is condition):
            return condition
        key = condition, then, otherwise
        chosen = self._chosen.get(key)
        if chosen is None:
            self.spend()
            if isinstance(then, Pair) and isinstance(otherwise, Pair):
                left = self.choose(condition, then.left, otherwise.left)
                chosen = self.pair(left, self.choose(condition, then.right, otherwise.right))
            else:
                variable = min(condition.first, then.first, otherwise.first)
                if_0, if_1 = self.halves(condition, variable)
                then_0, then_1 = self.halves(then, variable)
                else_0, else_1 = self.halves(otherwise, variable)
                zero, one = self.choose(if_0, then_0, else_0), self.choose(if_1, then_1, else_1)
                chosen = self._node(variable, zero, one)
            self._chosen[key] = chosen
        return chosen

    def both(self, first: Condition, second: Condition) -> Condition:
        return self.choose(first, second, FALSE)

    def either(self, first: Condition, second: Condition) -> Condition:
        return self.choose(first, TRUE, second)

    def without(self, first: Condition, second: Condition) -> Condition:
        return FALSE if first is second else self.choose(second, FALSE, first)

    def within(self, diagram: Diagram, branches: Condition) -> Diagram:
        """Equal to it on those branches, and the same object for all diagrams that agree there."""
        if branches is TRUE or diagram.first == NO_VARIABLE:
            return diagram
        key = diagram, branches
        if key not in self._narrowed:
            self.spend()
            if isinstance(diagram, Pair):
                left = self.within(diagram.left, branches)
                narrowed = self.pair(left, self.within(diagram.right, branches))
            else:
                variable = min(diagram.first, branches.first)
                zero, one = self.halves(diagram, variable)
                where_0, where_1 = self.halves(branches, variable)
                if where_0 is FALSE:
                    narrowed = self.within(one, where_1)
                elif where_1 is FALSE:
                    narrowed = self.within(zero, where_0)
                else:
                    zero, one = self.within(zero, where_0), self.within(one, where_1)
                    narrowed = self._node(variable, zero, one)
            self._narrowed[key] = narrowed
        return self._narrowed[key]

    def cases(self, diagram: Diagram, branches: Condition) -> list[tuple[Diagram, Condition]]:
        """Each leaf or pair that it is on some of the branches, and on which."""
        diagram = self.within(diagram, branches)
        if not isinstance(diagram, Node):
            return [(diagram, branches)]
        found: dict[Diagram, dict[Diagram, Condition]] = {}

        def visit(part: Diagram) -> dict[Diagram, Condition]:
            if not isinstance(part, Node):
                return {part: TRUE}
            if part not in found:
                zero, one = visit(part.zero), visit(part.one)
                found[part] = {
                    case: self._node(part.first, zero.get(case, FALSE), one.get(case, FALSE))
                    for case in zero | one
                }
            return found[part]

        return [(case, self.both(branches, where)) for case, where in visit(diagram).items()]

    def as_pair(self, diagram: Diagram, branches: Condition) -> Pair:
        """Of a value whose type is a pair there. Its other cases are on branches no run takes."""
        cases = [case for case in self.cases(diagram, branches) if isinstance(case[0], Pair)]
        pair = cases[0][0]
        for case, where in cases[1:]:
            pair = self.choose(where, case, pair)
        assert isinstance(pair, Pair)
        return pair

    def map_cases(
        self,
        diagram: Diagram,
        branches: Condition,
        transform: Callable[[Diagram, Condition], Diagram],
    ) -> Diagram:
        (first, where), *others = self.cases(diagram, branches)
        result = transform(first, where)
        for case, where in others:
            result = self.choose(where, transform(case, where), result)
        return result

    def substitution(self, values: Callable[[Variable], Condition]) -> Callable[[Diagram], Diagram]:
        """The function that puts a condition in place of each variable."""
        done: dict[Diagram, Diagram] = {}

        def substitute(part: Diagram) -> Diagram:
            if part.first == NO_VARIABLE:
                return part
            if part not in done:
                if isinstance(part, Node):
                    one, zero = substitute(part.one), substitute(part.zero)
                    done[part] = self.choose(values(part.first), one, zero)
                elif isinstance(part, Pair):
                    done[part] = self.pair(substitute(part.left), substitute(part.right))
            return done[part]

        return substitute

    def spread(
        self,
        parts: Sequence[Diagram],
        before: Variable,
        join: Callable[[Sequence[Diagram]], Diagram],
    ) -> Diagram:
        """Joins the parts in each case of the variables before that one."""
        done: dict[tuple[Diagram, ...], Diagram] = {}

        def visit(parts: tuple[Diagram, ...]) -> Diagram:
            if parts not in done:
                self.spend(len(parts))
                variable = min(part.first for part in parts)
                if variable >= before:
                    done[parts] = join(parts)
                else:
                    zero, one = zip(*[self.halves(part, variable) for part in parts], strict=True)
                    done[parts] = self._node(variable, visit(zero), visit(one))
            return done[parts]

        return visit(tuple(parts))

    def example(self, branches: Condition) -> str:
        """One of the branches, such as `u = 1, s = 0`. It is empty if they are all of them."""
        path: list[str] = []
        while isinstance(branches, Node):
            value = branches.zero is FALSE
            path.append(f"{self.names[branches.first]} = {value:d}")
            branches = branches.one if value else branches.zero
        return ", ".join(path if len(path) <= 12 else ["...", *path[-12:]])


def _too_many(limit: Limit, what: str) -> CompileError:
    message = f"this needs more than {limit.most:,} {what}; {limit.flag} raises the limit"
    return CompileError(None, message)
