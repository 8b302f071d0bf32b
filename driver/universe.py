"""Registration with xDSL. Every `xdsl-opt` imports this, so it imports next to nothing."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cache, partial
from typing import IO

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.universe import Universe
from xdsl.utils.frontend import Frontend

from ..passes import PASSES, load_pass
from .tables import DIALECTS, LANGUAGES, TARGETS, load


@cache
def _frontend(language: str) -> type[Frontend]:
    @dataclass(frozen=True)
    class SourceFrontend(Frontend):
        name = language

        entry: str | None = None
        list_bound: int | None = None

        def parse(self, ctx: Context, input: IO[bytes], input_name: str) -> ModuleOp:
            from .loading import load_program, read_stream

            source = read_stream(input, input_name)
            return load_program(source, language, self.entry, self.list_bound, ctx).module

    return SourceFrontend


UNIVERSE = Universe(
    all_dialects={name: partial(load, place) for name, place in DIALECTS.items()},
    all_passes={name: partial(load_pass, name) for name in PASSES},
    all_targets={name: partial(load, place) for name, place in TARGETS.items()},
    all_frontends={name: partial(_frontend, name) for name in LANGUAGES},
)


@cache
def installed() -> Universe:
    """Ours, xDSL's and every plugin's. Ours are there also when the package is not installed."""
    found = Universe.get_multiverse()
    return Universe(
        all_dialects=UNIVERSE.all_dialects | found.all_dialects,
        all_passes=UNIVERSE.all_passes | found.all_passes,
        all_targets=UNIVERSE.all_targets | found.all_targets,
        all_frontends=UNIVERSE.all_frontends | found.all_frontends,
    )


def new_context() -> Context:
    ctx = Context()
    for name, dialect in installed().all_dialects.items():
        ctx.register_dialect(name, dialect)
    return ctx
