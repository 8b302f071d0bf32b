"""Warnings from passes. The commands and the API collect them; another host gets Python's."""

from __future__ import annotations

import warnings
from collections.abc import Generator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import Note
from .source import Span

_collected = ContextVar[dict[str, Note] | None]("advice", default=None)


def advise(topic: str, note: Note) -> None:
    """Only the last note on a topic is kept, since a pass may be tried several times."""
    if (notes := _collected.get()) is not None:
        notes[topic] = note
    else:
        warnings.warn(note.render("warning"), stacklevel=2)


@contextmanager
def collecting_advice(place: Span | None) -> Generator[list[Note]]:
    """The list is filled at the end. A note that has no place of its own gets this one."""
    notes, located = dict[str, Note](), list[Note]()
    token = _collected.set(notes)
    try:
        yield located
        located += (Note(span or place, message) for span, message in notes.values())
    finally:
        _collected.reset(token)
