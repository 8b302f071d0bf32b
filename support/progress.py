"""What a long run is doing. Work reports here, and a command on a terminal shows it."""

from __future__ import annotations

import threading
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from typing import TextIO, TypeVar

Item = TypeVar("Item")

_REDRAW_SECONDS = 0.2
_ERASE_LINE = "\r\x1b[K"


class _Display:
    def __init__(self, stream: TextIO, delay: float) -> None:
        self.stage, self.fraction = "starting", -1.0
        self._stream, self._delay = stream, delay
        self._start = time.monotonic()
        self._is_drawn = False
        self._lock = threading.RLock()
        self.stopped = threading.Event()

    def keep_drawing(self) -> None:
        wait = self._delay
        while not self.stopped.wait(wait):
            wait = _REDRAW_SECONDS
            share = f" {self.fraction:.0%}" if self.fraction >= 0 else ""
            line = f"{self.stage}{share}, {time.monotonic() - self._start:.0f} s"
            with self._lock:
                if not self.stopped.is_set():
                    self._is_drawn = True
                    print(_ERASE_LINE + line, end="", file=self._stream, flush=True)

    def erase(self) -> None:
        with self._lock:
            if self._is_drawn:
                self._is_drawn = False
                print(_ERASE_LINE, end="", file=self._stream, flush=True)


_display = ContextVar[_Display | None]("progress", default=None)


def stage(name: str) -> None:
    if display := _display.get():
        display.stage, display.fraction = name, -1.0


def advance(done: float, total: float) -> None:
    """How far the present stage has come."""
    if display := _display.get():
        display.fraction = done / total if total else -1.0


def counted(items: Sequence[Item]) -> Iterator[Item]:
    """The present stage advances as they are taken."""
    for done, item in enumerate(items):
        advance(done, len(items))
        yield item


def erase() -> None:
    """Clears the line, before something else is written to the terminal."""
    if display := _display.get():
        display.erase()


@contextmanager
def shown_on(stream: TextIO, delay: float = 2.0) -> Generator[None]:
    """Work that takes longer than `delay` seconds shows on one line, if this is a terminal."""
    if not stream.isatty():
        yield
        return
    display = _Display(stream, delay)
    token = _display.set(display)
    threading.Thread(target=display.keep_drawing, daemon=True).start()
    try:
        yield
    finally:
        display.stopped.set()
        display.erase()
        _display.reset(token)
