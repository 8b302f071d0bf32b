"""
Binary decision diagrams, in which equal functions are equal numbers.

They have complemented edges, as in Brace, Rudell and Bryant, "Efficient Implementation of a BDD
Package" (DAC 1990).
"""

from __future__ import annotations

Edge = int
"""Twice a node's number, plus 1 for its negation."""

FALSE: Edge = 0
TRUE: Edge = 1


class TooLarge(Exception):
    """The diagrams have used up their allowance of work."""


class Diagrams:
    """Variables are numbers, and the highest is tested first."""

    def __init__(self, allowance: int) -> None:
        self._allowance = allowance
        self._nodes: list[tuple[int, Edge, Edge]] = [(-1, FALSE, FALSE)]
        self._numbers: dict[tuple[int, Edge, Edge], int] = {}
        self._ands: dict[tuple[Edge, Edge], Edge] = {}
        self._xors: dict[tuple[Edge, Edge], Edge] = {}
        self._relaxed: dict[tuple[Edge, Edge], Edge] = {}

    def variable(self, variable: int) -> Edge:
        return self._node(variable, FALSE, TRUE)

    def top(self, edge: Edge) -> int:
        return self._nodes[edge >> 1][0]

    def cofactors(self, edge: Edge, variable: int) -> tuple[Edge, Edge]:
        """The function where a variable, not below its top one, is 0 and where it is 1."""
        tested, low, high = self._nodes[edge >> 1]
        return (low ^ edge & 1, high ^ edge & 1) if tested == variable else (edge, edge)

    def _node(self, variable: int, low: Edge, high: Edge) -> Edge:
        self._spend(1)
        if low == high:
            return low
        node = variable, low & ~1, high ^ low & 1
        number = self._numbers.setdefault(node, len(self._nodes))
        if number == len(self._nodes):
            self._nodes.append(node)
        return 2 * number | low & 1

    def _spend(self, work: int) -> None:
        self._allowance -= work
        if self._allowance < 0:
            raise TooLarge

    def both(self, first: Edge, second: Edge) -> Edge:
        if first > second:
            first, second = second, first
        if first == FALSE or first ^ second == 1:
            return FALSE
        if first in (TRUE, second):
            return second
        if (first, second) not in self._ands:
            top = max(self.top(first), self.top(second))
            (a, b), (c, d) = self.cofactors(first, top), self.cofactors(second, top)
            self._ands[first, second] = self._node(top, self.both(a, c), self.both(b, d))
        return self._ands[first, second]

    def xor(self, first: Edge, second: Edge) -> Edge:
        sign = (first ^ second) & 1
        first, second = min(first, second) & ~1, max(first, second) & ~1
        if first in (FALSE, second):
            return (first ^ second) | sign
        if (first, second) not in self._xors:
            top = max(self.top(first), self.top(second))
            (a, b), (c, d) = self.cofactors(first, top), self.cofactors(second, top)
            self._xors[first, second] = self._node(top, self.xor(a, c), self.xor(b, d))
        return self._xors[first, second] ^ sign

    def either(self, first: Edge, second: Edge) -> Edge:
        return self.both(first ^ 1, second ^ 1) ^ 1

    def relaxed(self, edge: Edge, care: Edge) -> Edge:
        """A simple function that agrees with this one where `care` holds."""
        if care <= TRUE or edge <= TRUE:
            return edge
        if (edge, care) not in self._relaxed:
            self._relaxed[edge, care] = self._relax(edge, care)
        return self._relaxed[edge, care]

    def _relax(self, edge: Edge, care: Edge) -> Edge:
        top = max(self.top(edge), self.top(care))
        (low, high), (low_care, high_care) = self.cofactors(edge, top), self.cofactors(care, top)
        # Where the cofactors can be made equal or opposite, the variable needs no AND.
        for sign in (0, 1):
            difference = self.xor(low, high ^ sign)
            if self.both(difference, self.both(low_care, high_care)) == FALSE:
                merged = self.xor(low, self.both(high_care, difference))
                rest = self.relaxed(merged, self.either(low_care, high_care))
                return self._node(top, rest, rest ^ sign)
        return self._node(top, self.relaxed(low, low_care), self.relaxed(high, high_care))

    def first_true(self, edge: Edge) -> tuple[int, ...]:
        """The variables that are 1 in the smallest input on which the function holds."""
        ones: list[int] = []
        while edge > TRUE:
            top = self.top(edge)
            edge, high = self.cofactors(edge, top)
            if edge == FALSE:
                edge = high
                ones.append(top)
        self._spend(1 + len(ones))
        return tuple(ones)

    def reachable(self, edge: Edge, known: frozenset[int] | set[int] = frozenset()) -> set[int]:
        """The numbers of the nodes below the edge, short of those that are known."""
        seen, pending = set[int](), [edge >> 1]
        while pending:
            number = pending.pop()
            if number and number not in seen and number not in known:
                seen.add(number)
                _, low, high = self._nodes[number]
                pending += low >> 1, high >> 1
        self._spend(len(seen) // 8)
        return seen
