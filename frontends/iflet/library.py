"""Definitions that other if-let files hold: the prelude, and imported families."""

from __future__ import annotations

import os
from functools import cache
from pathlib import Path

from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.source import SourceFile, Span
from ..import_chain import ImportChain, imported_name, noting_import, require_file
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
        self._chain = ImportChain(root)
        self._gates: dict[str, dict[str, Definition]] = {}

    def find(self, path: str, entry: str, span: Span) -> Definition | None:
        name = imported_name(path, span)
        if not name.endswith(".ph"):
            return None
        require_file(name, span)
        real = self._chain.real_path(name, span)
        if real not in self._gates:
            with self._chain.loading(name, span):
                self._gates[real] = self._read(name, span)
        found = self._gates[real].get(entry)
        return found if found and (found.parameters or found.is_pattern) else None

    def _read(self, name: str, span: Span) -> dict[str, Definition]:
        try:
            Limit.SOURCE_SIZE.check(os.path.getsize(name), span)
            source = SourceFile.decode(name, Path(name).read_bytes())
        except OSError as error:
            raise CompileError(span, f"cannot read {name!r}: {error.strerror}") from None
        parser = FileParser(source, prelude, self.find)
        with noting_import(name, span):
            parser.definitions()
        return parser.scope.gates
