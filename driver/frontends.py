"""Our languages as xDSL's kind of frontend, for `xdsl-opt` and other hosts."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, partial
from typing import IO

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.utils.frontend import Frontend

from ..support.errors import blaming
from ..support.room import with_room
from ..support.source import SourceFile
from .loading import load_program, read_stream, start_of


@cache
def frontend_of(language: str) -> type[Frontend]:
    @dataclass(frozen=True)
    class SourceFrontend(Frontend):
        name = language

        entry: str | None = None
        list_bound: int | None = None

        def parse(self, ctx: Context, input: IO[bytes], input_name: str) -> ModuleOp:
            source = read_stream(input, input_name)
            with blaming(start_of(source)):
                return with_room(partial(_module_of, source, language, self.entry, self.list_bound))

    return SourceFrontend


def _module_of(source: SourceFile, language: str, entry: str | None, bound: int | None) -> ModuleOp:
    return load_program(source, language, entry, bound).module
