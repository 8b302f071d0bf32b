"""Which definitions of a call graph are worth keeping apart from their callers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

Node = TypeVar("Node", bound=Hashable)

INLINE_BELOW = 64
"""In gates. What is lost where a call begins and ends is then a small share of its cost."""

_PAIRED_FACTOR = 64


class Site(NamedTuple, Generic[Node]):
    callee: Node
    is_adjoint: bool = False
    is_controlled: bool = False


def least_paired_size(inline_below: int) -> int:
    """
    From this size on, code is kept even if it is undone later.

    Where both halves are seen, each Toffoli may take a relative phase, and costs half as much.
    """
    return _PAIRED_FACTOR * inline_below


def worth_keeping(
    callers_first: Sequence[Node],
    sites_in: Callable[[Node], Iterable[Site[Node]]],
    size_of: Callable[[Node], int],
    inline_below: int,
) -> set[Node]:
    """Those that are not small, and that inlining would copy for one and the same way of use."""
    uses = defaultdict[Node, Counter[tuple[bool, bool]]](Counter)
    kept = set[Node]()
    for node in callers_first:
        ways = uses[node] or Counter([(False, False)])
        is_paired = len({is_adjoint for is_adjoint, _ in ways}) > 1
        least = least_paired_size(inline_below) if is_paired else inline_below
        if max(ways.values()) > 1 and size_of(node) >= least:
            kept.add(node)
            ways = Counter(ways.keys())
        for site in sites_in(node):
            for (is_adjoint, is_controlled), copies in ways.items():
                way = is_adjoint != site.is_adjoint, is_controlled or site.is_controlled
                uses[site.callee][way] += min(copies, 2)
    return kept
