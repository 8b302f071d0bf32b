"""Warnings from passes. The commands and the API collect them; in another host they are dropped."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import contextmanager
from contextvars import ContextVar

from .errors import Note

_collected = ContextVar[dict[str, Note] | None]("advice", default=None)


def advise(topic: str, note: Note) -> None:
    """Only the last note on a topic is kept, since a pass may be tried several times."""
    if (notes := _collected.get()) is not None:
        notes[topic] = note


@contextmanager
def collecting_advice() -> Generator[dict[str, Note]]:
    notes: dict[str, Note] = {}
    token = _collected.set(notes)
    try:
        yield notes
    finally:
        _collected.reset(token)
