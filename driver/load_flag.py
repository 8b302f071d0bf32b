"""`--load FILE.py`: a plugin that is not packaged."""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Generator, Iterable
from contextlib import ExitStack, contextmanager
from inspect import isabstract
from traceback import extract_tb
from types import ModuleType
from typing import Any, TypeVar

from xdsl.ir import Dialect
from xdsl.passes import ModulePass
from xdsl.universe import Universe
from xdsl.utils.frontend import Frontend
from xdsl.utils.target import Target

from ..support.errors import CompileError
from ..support.plugins import added, joined
from ..support.source import SourceFile
from .loading import read_source, start_of
from .universe import installed

Value = TypeVar("Value")


@contextmanager
def loaded(paths: Iterable[str]) -> Generator[None]:
    """Runs the files, and registers what they define for as long as this lasts."""
    with ExitStack() as stack:
        for path in paths:
            source = read_source(path)
            universe = _universe_of(_executed(source))
            names = [(kind, name) for kind, table in vars(universe).items() for name in table]
            if not names:
                problem = "this file defines no named pass, dialect, frontend or target"
                raise CompileError(start_of(source), problem)
            for kind, name in names:
                if name in getattr(installed(), kind):
                    problem = f"{name} is already one of the {kind.removeprefix('all_')}"
                    raise CompileError(start_of(source), problem)
            stack.enter_context(added(universe))
        yield


def _executed(source: SourceFile) -> ModuleType:
    module = ModuleType(f"qopt_loaded_{os.path.splitext(os.path.basename(source.name))[0]}")
    module.__file__ = source.name
    # Dataclasses and options look their annotations up there.
    sys.modules[module.__name__] = module
    try:
        exec(compile(source.text, source.name, "exec", dont_inherit=True), vars(module))
    except Exception as error:
        frames = extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == source.name]
        line = lines[-1] if lines else getattr(error, "lineno", None)
        problem = f"{type(error).__name__}: {getattr(error, 'msg', error)}"
        raise CompileError(source.span_at(line or 1, 1), problem) from error
    return module


def _universe_of(module: ModuleType) -> Universe:
    """The one that it has for packaging, or else all that it defines."""
    values: list[Any] = list(vars(module).values())
    if universes := [each for each in values if isinstance(each, Universe)]:
        return joined(*universes)

    def classes(base: type) -> dict[str, Callable[[], Any]]:
        own = (each for each in values if getattr(each, "__module__", None) == module.__name__)
        kinds: list[Any] = [
            each for each in own if isinstance(each, type) and issubclass(each, base)
        ]
        return {k.name: _giving(k) for k in kinds if hasattr(k, "name") and not isabstract(k)}

    dialects = [each for each in values if isinstance(each, Dialect)]
    known = installed().all_dialects
    return Universe(
        all_dialects={each.name: _giving(each) for each in dialects if each.name not in known},
        all_passes=classes(ModulePass),
        all_targets=classes(Target),
        all_frontends=classes(Frontend),
    )


def _giving(value: Value) -> Callable[[], Value]:
    return lambda: value
