"""The state of IR, node by node, so that it can be put back into the very same objects."""

from __future__ import annotations

from collections.abc import Generator
from contextlib import contextmanager
from dataclasses import fields
from functools import cache
from typing import Any, cast

from xdsl.ir import Block, Operation, Region, SSAValue, Use

Node = Operation | Block | Region | SSAValue | Use
"""What IR is linked from. All else that it holds is immutable."""

NodeState = dict[str, Any]


@cache
def _fields_of(kind: type) -> tuple[str, ...]:
    """Without those that another dialect's operation adds."""
    declaring: Any = Operation if Operation in kind.__mro__ else kind
    return tuple(field.name for field in fields(declaring))


@cache
def is_node_class(kind: type) -> bool:
    return issubclass(kind, Node)


def state_of(node: Node) -> NodeState:
    state: NodeState = {name: getattr(node, name) for name in _fields_of(type(node))}
    if isinstance(node, Operation):
        state.update(attributes=dict(node.attributes), properties=dict(node.properties))
    return state


def restore(node: Node, state: NodeState) -> None:
    vars(node).update(state)


@contextmanager
def unchanged_on_error(root: Operation | None) -> Generator[None]:
    """Whatever is raised, Ctrl-C too, leaves the IR as it was."""
    states: dict[Node, NodeState] = {}
    pending: list[Any] = [root]
    while pending:
        each = pending.pop()
        if is_node_class(each.__class__):
            if each not in states:
                states[each] = state_of(each)
                pending += filter(None, states[each].values())
        elif isinstance(each, tuple):
            pending += cast(tuple[Any, ...], each)
    try:
        yield
    except BaseException:
        for node, state in states.items():
            restore(node, state)
        raise
