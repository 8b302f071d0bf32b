"""Registration with xDSL. Every `xdsl-opt` imports this, so it imports next to nothing."""

from __future__ import annotations

from functools import partial

from xdsl.context import Context
from xdsl.universe import Universe
from xdsl.utils.frontend import Frontend

from ..passes import PASSES, load_pass
from ..support.plugins import joined, plugins
from .tables import DIALECTS, FRONTENDS, LANGUAGES, TARGETS, load


def _frontend(language: str) -> type[Frontend]:
    return load(FRONTENDS)(language)


UNIVERSE = Universe(
    all_dialects={name: partial(load, place) for name, place in DIALECTS.items()},
    all_passes={name: partial(load_pass, name) for name in PASSES},
    all_targets={name: partial(load, place) for name, place in TARGETS.items()},
    all_frontends={name: partial(_frontend, name) for name in LANGUAGES},
)


def installed() -> Universe:
    """Ours, xDSL's and every plugin's. Ours are there also when the package is not installed."""
    return joined(UNIVERSE, plugins())


def new_context() -> Context:
    ctx = Context()
    for name, dialect in installed().all_dialects.items():
        ctx.register_dialect(name, dialect)
    return ctx
