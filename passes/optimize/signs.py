"""Finds sets of sign flips whose conditions XOR to a constant, so that together they do nothing."""

from __future__ import annotations

from ...synthesis.analysis.value_numbering import ONE, Value

_WINDOW = 24
"""Far below the width of a value, or unrelated values would seem to depend on each other."""


class Signs:
    """The conditions of recent phases by pi, in echelon form."""

    def __init__(self) -> None:
        self._rows: dict[int, tuple[Value, frozenset[Value]]] = {}
        """By highest bit: a sum of conditions, and its terms."""

    def add(self, condition: Value) -> frozenset[Value] | None:
        """Earlier conditions whose sum is this one or its negation. If none, it is recorded."""
        rest, terms = condition, frozenset[Value]()
        while rest > ONE:
            row = self._rows.get(rest.bit_length())
            if row is None:
                if len(self._rows) >= _WINDOW:
                    self._rows.clear()
                    rest, terms = condition, frozenset[Value]()
                self._rows[rest.bit_length()] = rest, terms | {condition}
                return None
            rest, terms = rest ^ row[0], terms ^ row[1]
        return terms
