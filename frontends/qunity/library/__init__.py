"""The library, which is written in Qunity."""

from __future__ import annotations

import re
from functools import cache
from pathlib import Path

from ....support.source import SourceFile
from ..parser import Parser
from ..syntax import Declaration

STANDARD = ("standard",)
"""The names that the paper's programs rely on."""

ALGORITHMS = ("structure", "logic", "arithmetic", "modular", "states", "algorithms")

_HEADING = re.compile(r"^(?:(?:isometry )?def|type|(    \|)) ([$@#]?\w+)", re.MULTILINE)


class Library:
    """Finds definitions by their first lines, and parses only those that are used."""

    def __init__(self, parts: tuple[str, ...]) -> None:
        self.places: dict[str, tuple[SourceFile, int]] = {}
        self.files = set[SourceFile]()
        self._parsed: dict[tuple[SourceFile, int], Declaration] = {}
        for part in parts:
            text = Path(__file__).with_name(f"{part}.qunity").read_text(encoding="utf-8")
            file, start = SourceFile(f"<library/{part}>", text, is_library=True), 0
            self.files.add(file)
            for heading in _HEADING.finditer(file.text):
                is_constructor = heading[1]
                start = start if is_constructor else heading.start()
                self.places[heading[2]] = file, start

    def declaration(self, name: str) -> Declaration:
        place = self.places[name]
        if place not in self._parsed:
            self._parsed[place] = Parser(*place).declaration()
        return self._parsed[place]


@cache
def library_of(parts: tuple[str, ...], *, is_copy: bool = False) -> Library:
    """A copy has definitions of its own, which are instantiated apart from the first one's."""
    return Library(parts)


def is_private(name: str) -> bool:
    """The library's helpers are out of a program's sight, and cannot be replaced."""
    return name[1:2] == "_"
