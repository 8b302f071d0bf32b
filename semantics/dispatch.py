"""The meaning of a function of any dialect."""

from __future__ import annotations

from importlib import import_module

from xdsl.ir import Operation

from ..dialects.common import MEASURE, QOPT_DIALECTS, refuse
from .base import Meaning


def meaning_of(function: Operation) -> Meaning:
    """Uses the evaluator of the function's own dialect."""
    dialect = "gate" if function.name == "func.func" else function.name.partition(".")[0]
    if dialect not in QOPT_DIALECTS:
        refuse(function, f"there is no evaluator for {function.name}")
    return import_module(f".{dialect}", __package__).meaning_of(function)


def is_measured(function: Operation) -> bool:
    """Whether only the outcomes of the function matter."""
    return MEASURE in function.attributes
