"""Definitions that other if-let files hold: the prelude, and imported families."""

from __future__ import annotations

import os
from functools import cache
from pathlib import Path

from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...support.source import SourceFile, Span
from .declarations import FileParser
from .syntax import Definition


@cache
def prelude() -> dict[str, Definition]:
    """Read only once a file uses a name that it does not define."""
    path = Path(__file__).with_name("prelude.ph")
    source = SourceFile(path.name, path.read_text(encoding="utf-8"), is_library=True)
    definitions = FileParser(source, dict, Families(source).find).definitions()
    return {each.name: each for each in definitions if not each.name.startswith("_")}


class Families:
    """Patterns and gates with parameters have no one circuit, so they are imported as source."""

    def __init__(self, root: SourceFile) -> None:
        self._open = {os.path.realpath(root.name): root.name}
        self._gates: dict[str, dict[str, Definition]] = {}

    def find(self, path: str, entry: str, span: Span) -> Definition | None:
        name = os.path.normpath(os.path.join(os.path.dirname(span.file.name), path))
        if not (name.endswith(".ph") and name.isprintable() and os.path.isfile(name)):
            return None
        real = os.path.realpath(name)
        if real in self._open:
            chain = list(self._open.values())[list(self._open).index(real) :]
            raise CompileError(span, f"these imports form a cycle: {' -> '.join([*chain, name])}")
        if real not in self._gates:
            Limit.NESTING.check(len(self._open), span)
            self._open[real] = name
            self._gates[real] = self._read(name, span)
            del self._open[real]
        found = self._gates[real].get(entry)
        return found if found and (found.parameters or found.is_pattern) else None

    def _read(self, name: str, span: Span) -> dict[str, Definition]:
        try:
            Limit.SOURCE_SIZE.check(os.path.getsize(name), span)
            source = SourceFile.decode(name, Path(name).read_bytes())
        except OSError as error:
            raise CompileError(span, f"cannot read {name!r}: {error.strerror}") from None
        parser = FileParser(source, prelude, self.find)
        try:
            parser.definitions()
        except CompileError as error:
            error.notes.append(Note(span, f"{name} is imported here"))
            raise
        return parser.scope.gates
