"""Faults in a user's program, and how they are shown."""

from __future__ import annotations

import unicodedata
from collections.abc import Generator, Iterable
from contextlib import contextmanager
from typing import NamedTuple

from .source import Span

_EXCERPT_WIDTH = 120
_NOTES_SHOWN = 8
_BLANK_LETTERS = "\u115f\u1160\u2800\u3164\uffa0"
_SIGNS_OF_NO_MEMORY = (
    "without exception set",
    "without setting an exception",
    "failed to map segment",
    "cannot map zero-fill pages",
    "annot allocate memory",
    "can't start new thread",
)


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
        self.message: str = message
        self.notes = list(notes)

    def __reduce__(self) -> tuple[object, ...]:
        """The default would call the constructor with the message alone."""
        return _blank_error, (type(self), self.message), vars(self)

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


class OutOfMemory(CompileError):
    def __str__(self) -> str:
        """One line, since no part of the text is at fault."""
        return super().__str__().partition("\n")[0]


def _blank_error(kind: type[CompileError], message: str) -> CompileError:
    return kind.__new__(kind, message)


@contextmanager
def located_at(span: Span | None) -> Generator[None]:
    """Gives errors that have no place of their own this one."""
    try:
        yield
    except CompileError as error:
        error.span = error.span or span
        raise


@contextmanager
def blaming(span: Span | None) -> Generator[None]:
    """Like `located_at`, and turns running out of stack or memory into such an error."""
    try:
        with located_at(span):
            yield
    except RecursionError:
        raise CompileError(span, "this program is nested too deeply") from None
    except Exception as error:
        if not is_out_of_memory(error):
            raise
        raise OutOfMemory(span, "this program needs more memory than there is") from None


def is_out_of_memory(error: BaseException) -> bool:
    """Python and its loader have several ways to say so."""
    if isinstance(error, SystemError | ImportError | OSError | RuntimeError):
        return any(sign in str(error) for sign in _SIGNS_OF_NO_MEMORY)
    return isinstance(error, MemoryError)


def printable(text: str) -> str:
    """Control characters in a user's file must not reach the terminal."""
    return "".join(char if char.isprintable() else " " for char in text)


def name_character(char: str) -> str:
    """`'#'`, `'é' (U+00E9 LATIN SMALL LETTER E WITH ACUTE)`, or `U+00AD SOFT HYPHEN`."""
    if char.isascii() and not is_invisible(char):
        return repr(char)
    name = f"U+{ord(char):04X} {unicodedata.name(char, '')}".rstrip()
    return name if is_invisible(char) else f"{char!r} ({name})"


def is_invisible(char: str) -> bool:
    """Whether it shows as nothing, or as a plain space that it is not."""
    if char.isascii():
        return not (char.isprintable() or char in "\t\n")
    is_mark = unicodedata.category(char) in ("Mn", "Me")
    return is_mark or not char.isprintable() or char in _BLANK_LETTERS


@contextmanager
def naming_invisible_characters() -> Generator[None]:
    """An error's message names the first of them on its line, since the excerpt cannot show it."""
    try:
        yield
    except CompileError as error:
        if error.span and "U+" not in error.message:
            line = error.span.file.line_text(error.line or 1)
            start = (error.column or 1) - 1
            if char := next(filter(is_invisible, line[start:] + line[:start]), None):
                error.message += f" (this line has the invisible character {name_character(char)})"
        raise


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
