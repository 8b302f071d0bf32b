"""Symbol names that do not clash."""

from __future__ import annotations

from collections.abc import Iterable


class Names:
    def __init__(self, taken: Iterable[str | None]) -> None:
        self._taken = set(taken)
        self._suffixes: dict[str, int] = {}

    def fresh(self, wanted: str) -> str:
        """`wanted` if it is free, and otherwise `wanted.1`, `wanted.2` and so on."""
        name = wanted
        while name in self._taken:
            self._suffixes[wanted] = self._suffixes.get(wanted, 0) + 1
            name = f"{wanted}.{self._suffixes[wanted]}"
        self._taken.add(name)
        return name
