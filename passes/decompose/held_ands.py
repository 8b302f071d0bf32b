"""The ANDs of controls that are on ancillas, for later gates to use."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field

from ...dialects.gate.circuit import Alloc, Control, Gate, Release, Step, Wire, flip
from ...synthesis.analysis.value_numbering import Value

EVERY_GATE = (1 << 1024) - 1
"""The mask of all the coming gates that are looked at."""


@dataclass(eq=False)
class Term:
    """One control, or the AND of smaller terms."""

    values: frozenset[Value]
    parts: tuple[Term, ...] = ()


@dataclass
class Turn:
    """The gate at hand. It ends up with the ancillas as controls, after its `prelude`."""

    index: int
    rank: int
    """Its place among the gates with several controls."""
    gate: Gate
    controls: Mapping[Value, Control]
    users: Mapping[Value, int]
    """For each control, a mask of the coming gates that have it, the next one lowest."""
    has_partner: bool
    prelude: list[Step] = field(default_factory=list[Step])


@dataclass(eq=False)
class _Held:
    term: Term
    wire: Wire
    undo: Gate
    first_turn: Turn | None
    """The gate that it was made for, if that can do without it."""
    last_use: int = 0
    next_use: float = 0
    readers: int = 0
    """How many held terms have it as a part."""


class HeldAnds:
    """A term stays until its room is needed. It is then undone right after its last use."""

    def __init__(self, fresh: Iterator[Wire]) -> None:
        self._fresh = fresh
        self._held: dict[frozenset[Value], _Held] = {}
        self.undoing = defaultdict[int, list[Step]](list)
        """The steps that must follow each gate."""

    @property
    def is_empty(self) -> bool:
        return not self._held

    def find(self, values: frozenset[Value]) -> Term | None:
        return self._held[values].term if values in self._held else None

    def largest_first(self) -> list[Term]:
        return [self._held[values].term for values in sorted(self._held, key=len, reverse=True)]

    def controls(self, turn: Turn, terms: Sequence[Term]) -> tuple[Control, ...]:
        return tuple(
            self._held[term.values].wire if term.parts else turn.controls[min(term.values)]
            for term in terms
        )

    def use(self, turn: Turn, term: Term) -> int:
        """Keeps the term for this gate, whose wires can undo it. Gives its coming users."""
        if not term.parts:
            return turn.users[min(term.values)]
        users = EVERY_GATE
        for part in term.parts:
            users &= self.use(turn, part)
        self._touch(turn, self._held[term.values], users)
        return users

    def _touch(self, turn: Turn, held: _Held, users: int) -> None:
        held.undo = flip(held.wire, *self.controls(turn, held.term.parts), origin=turn.gate.origin)
        held.last_use = turn.index
        held.next_use = turn.rank + (users & -users).bit_length() if users else float("inf")

    def compute(self, turn: Turn, parts: Sequence[Term], users: int) -> Term:
        term = _joined(parts)
        if known := self.find(term.values):
            self.use(turn, known)
            return known
        wire = next(self._fresh)
        held = self._held[term.values] = _Held(
            term, wire, flip(wire), None if turn.has_partner else turn
        )
        self._touch(turn, held, users)
        turn.prelude += Alloc(wire), held.undo
        for part in parts:
            if part.parts:
                self._held[part.values].readers += 1
        return term

    def switch(self, turn: Turn, stem: Term, leaf: Term, users: int) -> Term | None:
        """Turns `stem and not leaf`, if that is held, into `stem and leaf` by one CX."""
        held = self._held.get(stem.values | {min(leaf.values) ^ 1})
        term = _joined((stem, leaf))
        if held is None or term.values in self._held:
            return None
        if not any(part.values == stem.values for part in held.term.parts):
            return None
        self._evict_readers(held)
        self._held[term.values] = self._held.pop(held.term.values)
        held.term = term
        self._touch(turn, held, users)
        turn.prelude.append(flip(held.wire, *self.controls(turn, [stem]), origin=turn.gate.origin))
        return term

    def keep_at_most(self, most: int, index: int) -> bool:
        """Evicts the terms that are needed latest, but none of the gate at `index`."""
        while len(self._held) > max(most, 0):
            unread = [h for h in self._held.values() if not h.readers and h.last_use < index]
            if not unread:
                break
            self._evict(max(unread, key=lambda held: held.next_use))
        return len(self._held) <= most

    def _evict_readers(self, held: _Held) -> None:
        while held.readers:
            reader = next(each for each in self._held.values() if held.term in each.term.parts)
            self._evict_readers(reader)
            self._evict(reader)

    def _evict(self, held: _Held) -> None:
        del self._held[held.term.values]
        turn = held.first_turn
        if turn and turn.index == held.last_use and held.wire in turn.gate.controls:
            # It was never shared, so the gate takes its controls back.
            others = [control for control in turn.gate.controls if control != held.wire]
            turn.gate = turn.gate._replace(controls=(*others, *held.undo.controls))
            turn.prelude.remove(Alloc(held.wire))
            turn.prelude.remove(held.undo)
        else:
            self.undoing[held.last_use] += held.undo, Release(held.wire)
        for part in held.term.parts:
            if part.parts:
                self._held[part.values].readers -= 1


def _joined(parts: Sequence[Term]) -> Term:
    return Term(frozenset[Value]().union(*(part.values for part in parts)), tuple(parts))
