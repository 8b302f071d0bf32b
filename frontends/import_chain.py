"""Where an import's path leads, and the files that are being imported on the way to it."""

from __future__ import annotations

import os
from collections.abc import Generator
from contextlib import contextmanager

from ..support.errors import CompileError, Note
from ..support.limits import Limit
from ..support.source import SourceFile, Span


def imported_name(path: str, span: Span) -> str:
    """The path is relative to the file that it is written in."""
    return os.path.normpath(os.path.join(os.path.dirname(span.file.name), path))


def is_file(name: str) -> bool:
    return name.isprintable() and os.path.isfile(name)


def require_file(name: str, span: Span) -> None:
    if not is_file(name):
        raise CompileError(span, f"there is no file {name!r} to import")


@contextmanager
def noting_import(name: str, span: Span) -> Generator[None]:
    """An error in the imported file also shows the import."""
    try:
        yield
    except CompileError as error:
        error.notes.append(Note(span, f"{name} is imported here"))
        raise


class ImportChain:
    """The files that are being loaded, outermost first."""

    def __init__(self, root: SourceFile) -> None:
        self._names = {os.path.realpath(root.name): root.name}

    def real_path(self, name: str, span: Span) -> str:
        """The same for every name of one file. Refuses a file that is in the chain."""
        real = os.path.realpath(name)
        if real in self._names:
            cycle = [*list(self._names.values())[list(self._names).index(real) :], name]
            raise CompileError(span, f"these imports form a cycle: {' -> '.join(cycle)}")
        return real

    @contextmanager
    def loading(self, name: str, span: Span) -> Generator[None]:
        real = self.real_path(name, span)
        Limit.NESTING.check(len(self._names), span)
        self._names[real] = name
        try:
            yield
        finally:
            del self._names[real]
