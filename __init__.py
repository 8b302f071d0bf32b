"""
qopt: six quantum languages, one compiler.

    >>> import xdsl_qopt
    >>> xdsl_qopt.compile_string("$0 |> @had", "qunity").stats().gates
    1

The names below are imported when they are first used, since every `xdsl-opt` imports this package.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .backends.stats import Statistics
    from .driver.api import Compiled, compile_file, compile_string
    from .support.errors import CompileError

__all__ = ["CompileError", "Compiled", "Statistics", "compile_file", "compile_string"]

_HOMES = {"CompileError": ".support.errors", "Statistics": ".backends.stats"}


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_HOMES.get(name, ".driver.api"), __name__), name)


def __dir__() -> list[str]:
    return __all__
