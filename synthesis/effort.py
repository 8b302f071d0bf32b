"""A bound on a search. Work is counted and not timed, so that results repeat on any machine."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import contextmanager
from dataclasses import dataclass


@dataclass
class Effort:
    left: float
    """In units of about a microsecond."""

    def spend(self, amount: float) -> bool:
        """Whether any is left afterwards."""
        self.left -= amount
        return self.left > 0

    @contextmanager
    def part(self, share: float) -> Generator[Effort]:
        """A bound of its own for one task. What that leaves comes back."""
        part = Effort(self.left * share)
        self.left -= part.left
        yield part
        self.left += part.left
