"""Room for deep programs in the library, which must change nothing in its host's process."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextvars import ContextVar
from typing import TypeVar

from xdsl.ir import Operation

from .deep import is_deep
from .errors import blaming
from .snapshots import unchanged_on_error
from .stack import within_stack

Result = TypeVar("Result")

_is_provided_for = ContextVar("is_provided_for", default=False)


def with_room(work: Callable[[], Result], rewrites: Operation | None = None) -> Result:
    """
    Calls `work` on this thread, and again in a child process if it runs out of stack.

    So `work` must pickle, as a `partial` of a module's function does, and may change nothing but
    the IR that it `rewrites`. After any fault that IR is as it was.
    """
    if is_deep() or _is_provided_for.get():
        return work()
    token = _is_provided_for.set(True)
    try:
        with unchanged_on_error(rewrites):
            return within_stack(work)
    except Exception as fault:
        if not _is_out_of_stack(fault):
            raise
    finally:
        _is_provided_for.reset(token)
    from .child import call_in_child

    return call_in_child(work)


def rewrite_whole(module: Operation, work: Callable[[], None], passes: Iterable[object]) -> None:
    """`work` runs the passes to their end, or changes nothing. Only ours may leave this thread."""
    if is_deep():
        return work()
    with blaming(None):
        if all(map(is_ours, passes)):
            return with_room(work, module)
        with unchanged_on_error(module):
            return work()


def is_ours(value: object) -> bool:
    """Whether its class is qopt's or xDSL's, and not a host's or a plugin's."""
    return type(value).__module__.partition(".")[0] in ("xdsl", __name__.partition(".")[0])


def _is_out_of_stack(fault: BaseException | None) -> bool:
    while fault is not None and not isinstance(fault, RecursionError):
        fault = fault.__context__
    return fault is not None
