"""What each name refers to: the program's last definition of it, or else the library's."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path

from ...support.errors import CompileError, did_you_mean
from ...support.source import SourceFile
from .parser import Parser
from .syntax import Declaration, Node, sigil_of

_HEADING = re.compile(r"^(?:(?:isometry )?def|type|(    \|)) ([$@#]?\w+)", re.MULTILINE)


class _Library:
    """Finds definitions by their first lines, and parses only those that are used."""

    def __init__(self) -> None:
        text = Path(__file__).with_name("library.qunity").read_text(encoding="utf-8")
        self._file = SourceFile("<library>", text, is_library=True)
        self._parsed: dict[int, Declaration] = {}
        self.starts: dict[str, int] = {}
        start = 0
        for heading in _HEADING.finditer(text):
            is_constructor = heading[1]
            start = self.starts[heading[2]] = start if is_constructor else heading.start()

    def declaration(self, name: str) -> Declaration:
        start = self.starts[name]
        if start not in self._parsed:
            self._parsed[start] = Parser(self._file, start).declaration()
        return self._parsed[start]


@cache
def _library() -> _Library:
    return _Library()


def is_private(name: str) -> bool:
    """The library's helpers are out of a program's sight, and cannot be replaced."""
    return name[1:2] == "_"


class Names:
    def __init__(self, declarations: Sequence[Declaration]) -> None:
        self._own: dict[str, Declaration] = {}
        for declaration in declarations:
            self._own[declaration.name] = declaration
            self._own |= {each.name: declaration for each in declaration.constructors}

    def sigil_for(self, bare: str) -> str:
        """Whether a name without a sigil means an expression or a program."""
        tables = self._own, _library().starts
        return next((sigil for table in tables for sigil in "$@" if sigil + bare in table), "@")

    def lookup(self, use: Node, parameters: Iterable[str]) -> Declaration:
        """A constructor leads to its type."""
        name, library = use.text, _library()
        if is_private(name) and use.span.file.is_library:
            return library.declaration(name)
        if name in self._own:
            return self._own[name]
        if name in library.starts and not is_private(name):
            return library.declaration(name)
        known = [*parameters, *self._own, *(n for n in library.starts if not is_private(n))]
        same_sort = [other for other in known if sigil_of(other) == sigil_of(name)]
        respelled = [other for other in known if other[1:] == name[1:] and len(name) > 2]
        advice = did_you_mean(name, respelled) or did_you_mean(name, same_sort)
        raise CompileError(use.span, f"{name} is not defined{advice}")
