"""Source files, and places in them."""

from __future__ import annotations

import codecs
import re
from bisect import bisect_right
from functools import cached_property
from typing import NamedTuple

# UTF-32's little-endian mark starts with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    # Programs are mostly ASCII, so without a mark the zero bytes tell the width and the order.
    if 8 * min(data[2::4].count(0), data[1::4].count(0)) > len(data):
        return "utf-32-le" if data[3::4].count(0) > data[::4].count(0) else "utf-32-be"
    if 4 * data[1::2].count(0) > len(data):
        return "utf-16-le"
    if 4 * data[::2].count(0) > len(data):
        return "utf-16-be"
    return "utf-8"


class SourceFile:
    """Named text. Errors in a library file are blamed on the user's call instead."""

    def __init__(self, name: str, text: str, *, is_library: bool = False) -> None:
        self.name = name
        self.text = text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
        self.is_library = is_library

    @staticmethod
    def decode(name: str, data: bytes) -> SourceFile:
        """Read a file however it was saved."""
        encoding = _encoding_of(data)
        try:
            return SourceFile(name, data.decode(encoding))
        except UnicodeDecodeError:
            # The guess is harmless: outside comments, a lexer refuses any letter it gets wrong.
            legacy = "cp1252" if encoding == "utf-8" else encoding
            return SourceFile(name, data.decode(legacy, errors="replace"))

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(found.end() for found in re.finditer("\n", self.text))]

    def line_and_column(self, offset: int) -> tuple[int, int]:
        """Both count from 1."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    def span_at(self, line: int, column: int) -> Span:
        starts = self._line_starts
        offset = min(starts[min(max(line, 1), len(starts)) - 1] + column - 1, len(self.text))
        return Span(self, max(offset, 0), offset + 1)

    def line_text(self, line: int) -> str:
        start = self._line_starts[line - 1]
        end = self.text.find("\n", start)
        return self.text[start:] if end < 0 else self.text[start:end]


class Span(NamedTuple):
    file: SourceFile
    start: int
    end: int

    @property
    def text(self) -> str:
        return self.file.text[self.start : self.end]

    def to(self, last: Span) -> Span:
        return Span(self.file, self.start, last.end)

    def __str__(self) -> str:
        line, column = self.file.line_and_column(self.start)
        return f"{self.file.name}:{line}:{column}"
