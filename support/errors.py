"""Faults in a user's program, and how they are shown."""

from __future__ import annotations

from collections.abc import Generator, Iterable
from contextlib import contextmanager
from typing import NamedTuple

from .source import Span

_EXCERPT_WIDTH = 120
_NOTES_SHOWN = 8


class Note(NamedTuple):
    """A warning, or a remark that follows an error."""

    span: Span | None
    message: str

    def render(self, severity: str) -> str:
        if self.span is None:
            return f"{severity}: {self.message}"
        headline = f"{self.span}: {severity}: {self.message}"
        return f"{headline}\n{_excerpt(self.span)}" if self.span.file.text else headline


class CompileError(Exception):
    """A fault in the input. Without a span, the driver blames the start of the file."""

    def __init__(self, span: Span | None, message: str, notes: Iterable[Note] = ()) -> None:
        super().__init__(message)
        self.span = span
        self.message = message
        self.notes = list(notes)

    @property
    def file(self) -> str | None:
        return self.span.file.name if self.span else None

    @property
    def line(self) -> int | None:
        return self.span.file.line_and_column(self.span.start)[0] if self.span else None

    @property
    def column(self) -> int | None:
        return self.span.file.line_and_column(self.span.start)[1] if self.span else None

    def called_from(self, call: Span, name: str) -> None:
        """Record, innermost first, that the fault arose inside this use of the definition."""
        if self.span is not None and not self.span.file.is_library:
            self.notes.append(Note(call, f"in {name}, used here"))
            return
        if self.span is not None:
            self.notes.insert(0, Note(self.span, f"in {name}"))
        self.span = call

    def __str__(self) -> str:
        notes, half = self.notes, _NOTES_SHOWN // 2
        if len(notes) > _NOTES_SHOWN + 1:
            skipped = Note(None, f"... and {len(notes) - _NOTES_SHOWN} more")
            notes = [*notes[:half], skipped, *notes[-half:]]
        headline = Note(self.span, self.message).render("error")
        return "\n".join([headline, *(note.render("note") for note in notes)])


@contextmanager
def located_at(span: Span | None) -> Generator[None]:
    """Gives errors that have no place of their own this one."""
    try:
        yield
    except CompileError as error:
        error.span = error.span or span
        raise


def printable(text: str) -> str:
    """Control characters in a user's file must not reach the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)


def _excerpt(span: Span) -> str:
    line, column = span.file.line_and_column(span.start)
    first = max(0, column - 1 - _EXCERPT_WIDTH // 2) if column > _EXCERPT_WIDTH else 0
    shown = printable(span.file.line_text(line)[first : first + 2 * _EXCERPT_WIDTH])
    indent = column - 1 - first
    length = max(1, min(span.end - span.start, len(shown) - indent))
    return f"{shown}\n{' ' * indent}^{'~' * (length - 1)}"


def did_you_mean(name: str, known: Iterable[str]) -> str:
    """A clause to append to a message about an unknown name, or nothing."""
    from difflib import get_close_matches

    candidates = sorted(set(known) - {name})
    prefixes = [other for other in candidates if len(other) > 3 and name.startswith(other)]
    close = get_close_matches(name, candidates, n=1, cutoff=0.7) or prefixes[-1:]
    return f"; did you mean {close[0]}?" if close else ""
