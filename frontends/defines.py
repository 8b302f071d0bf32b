"""The numbers that `-D NAME=NUMBER` sets."""

from __future__ import annotations

from collections.abc import Mapping

from ..support.errors import CompileError, did_you_mean
from ..support.reals import Real
from ..support.source import Span


class Defines:
    """A frontend asks for each top-level number that its file declares, used or not."""

    def __init__(self, values: Mapping[str, Real] | None = None) -> None:
        self._values = {name.removeprefix("#"): value for name, value in (values or {}).items()}
        self._declared = set[str]()

    def value_of(self, name: str) -> Real | None:
        """What replaces the file's own value of this number, if anything does."""
        name = name.removeprefix("#")
        self._declared.add(name)
        return self._values.get(name)

    def refuse_unknown(self, span: Span | None) -> None:
        for name in self._values:
            if name not in self._declared:
                hint = did_you_mean(name, self._declared)
                raise CompileError(span, f"-D sets {name}, but there is no such number{hint}")
