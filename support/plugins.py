"""What other packages add through `xdsl.universe`, and files through `--load`."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache

from xdsl.universe import Universe

_added = ContextVar[tuple[Universe, ...]]("plugins", default=())
_installed = cache(Universe.get_multiverse)


def plugins() -> Universe:
    """xDSL's own dialects, passes, targets and frontends are among them."""
    return joined(_installed(), *_added.get())


@cache
def joined(*universes: Universe) -> Universe:
    whole = Universe()
    for each in universes:
        whole.all_dialects |= each.all_dialects
        whole.all_passes |= each.all_passes
        whole.all_targets |= each.all_targets
        whole.all_frontends |= each.all_frontends
    return whole


@contextmanager
def added(universe: Universe) -> Generator[None]:
    token = _added.set((*_added.get(), universe))
    try:
        yield
    finally:
        _added.reset(token)
