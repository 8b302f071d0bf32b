"""The effect of a term, which is the liftings that it performs, and what their names refer to."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from typing import NamedTuple

from .diagrams import FALSE, TRUE, Condition, Diagrams, Variable


class Lifting(NamedTuple):
    """In order of their variables, a term's liftings are its lifting tree."""

    name: str
    variable: Variable
    where: Condition


Occurrence = tuple[str, int]
"""A variable of a lifting tree: a name, and how often the path has lifted that name before."""


class Scope:
    """
    The liftings of one call, or of one function body.

    A name means the lifting that the function, or one around it, wrote itself. Failing that, it
    means the one of the latest call. So what a call lifts never captures its caller's variables.
    """

    def __init__(self, diagrams: Diagrams, outer: Scope | None = None, horizon: int = 0) -> None:
        """Of `outer`, it sees the variables before `horizon`."""
        self._diagrams, self._outer, self._horizon = diagrams, outer, horizon
        self._own: dict[str, list[Lifting]] = {}
        self._received: dict[str, list[Lifting]] = {}

    def add_own(self, lifting: Lifting) -> None:
        self._own.setdefault(lifting.name, []).append(lifting)

    def receive(self, liftings: Iterable[Lifting]) -> None:
        for lifting in liftings:
            self._diagrams.spend()
            self._received.setdefault(lifting.name, []).append(lifting)

    def inner(self) -> Scope:
        """For a term here whose liftings are to be told apart."""
        return Scope(self._diagrams, self, len(self._diagrams.names))

    def take_over(self, inner: Scope, hidden: Container[str]) -> None:
        """As if the inner term's other liftings had been made here."""
        for mine, theirs in ((self._own, inner._own), (self._received, inner._received)):
            for name, liftings in theirs.items():
                self._diagrams.spend(len(liftings))
                if name not in hidden:
                    mine.setdefault(name, []).extend(liftings)

    def effect(self) -> list[Lifting]:
        """Of two liftings with one name, the later in this list hides the earlier."""
        groups = (*self._received.values(), *self._own.values())
        return [lifting for group in groups for lifting in group]

    def names(self) -> list[str]:
        return [*self._own, *self._received, *(self._outer.names() if self._outer else ())]

    def clash(self, name: str, branches: Condition) -> Condition:
        """Those of the branches on which this function has itself lifted the name."""
        lifted = FALSE
        for lifting in self._own.get(name, ()):
            lifted = self._diagrams.either(lifted, lifting.where)
        return self._diagrams.both(branches, lifted)

    def look_up(self, name: str, branches: Condition) -> tuple[list[Lifting], Condition]:
        """What the name means on each of the branches, and those where it means nothing."""
        found: list[Lifting] = []
        for lifting in self._candidates(name):
            where = self._diagrams.both(branches, lifting.where)
            if where is not FALSE:
                found.append(lifting._replace(where=where))
                branches = self._diagrams.without(branches, where)
                if branches is FALSE:
                    break
        return found, branches

    def _candidates(self, name: str) -> Iterator[Lifting]:
        for is_own in (True, False):
            scope, horizon = self, len(self._diagrams.names)
            while scope is not None:
                for lifting in reversed((scope._own if is_own else scope._received).get(name, ())):
                    self._diagrams.spend()
                    if lifting.variable < horizon:
                        yield lifting
                scope, horizon = scope._outer, scope._horizon


def truth_of(diagrams: Diagrams, liftings: Sequence[Lifting]) -> Condition:
    """Where a name is 1, given what it means on each branch. On other branches it is arbitrary."""
    truth = diagrams.is_one(liftings[0].variable) if liftings else FALSE
    for lifting in liftings[1:]:
        truth = diagrams.choose(lifting.where, diagrams.is_one(lifting.variable), truth)
    return truth


def in_order(liftings: Iterable[Lifting]) -> list[Lifting]:
    return sorted(liftings, key=lambda lifting: lifting.variable)


def occurrences(
    diagrams: Diagrams, liftings: Iterable[Lifting]
) -> list[tuple[Occurrence, Lifting]]:
    """Which variable of the tree each lifting is. Branches that use one name share a variable."""
    found: list[tuple[Occurrence, Lifting]] = []
    lifted: dict[str, list[Condition]] = {}
    for lifting in in_order(liftings):
        counts, rest, count = lifted.setdefault(lifting.name, []), lifting.where, 0
        while rest is not FALSE:
            diagrams.spend()
            if count == len(counts):
                counts.append(FALSE)
            here, rest = diagrams.without(rest, counts[count]), diagrams.both(rest, counts[count])
            if here is not FALSE:
                found.append(((lifting.name, count), lifting._replace(where=here)))
                counts[count] = diagrams.either(counts[count], here)
            count += 1
    return found


def match_trees(
    diagrams: Diagrams,
    wanted: Sequence[Lifting],
    actual: Sequence[Lifting],
    branches: Condition = TRUE,
) -> tuple[list[Condition], list[Lifting]] | None:
    """
    Matches two lifting trees, whatever their names, or gives None if their shapes differ.

    The wanted variables are numbered from 0. The result is the value of each in terms of the actual
    variables, and the actual liftings under the wanted names.
    """
    values: list[Condition] = []
    substitute = diagrams.substitution(values.__getitem__)
    unmatched, renamed = in_order(actual), list[Lifting]()
    for name, _, where in in_order(wanted):
        needed, matches = diagrams.both(branches, substitute(where)), list[Lifting]()
        diagrams.spend(len(unmatched))
        for index, lifting in enumerate(unmatched):
            here = diagrams.both(needed, lifting.where)
            if here is not FALSE:
                matches.append(Lifting(name, lifting.variable, here))
                unmatched[index] = lifting._replace(where=diagrams.without(lifting.where, here))
                needed = diagrams.without(needed, here)
        if needed is not FALSE:
            return None
        values.append(truth_of(diagrams, matches))
        renamed += matches
    return None if any(each.where is not FALSE for each in unmatched) else (values, renamed)
