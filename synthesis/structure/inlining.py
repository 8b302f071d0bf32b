"""Which definitions of a call graph are worth keeping apart from their callers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, NamedTuple, TypeVar

Node = TypeVar("Node", bound=Hashable)

INLINE_BELOW = 64
"""In gates. What is lost where a call begins and ends is then a small share of its cost."""

_PAIRED_FACTOR = 64
_MANY_COPIES = 5
_MOST_CONTROLS = 3


class Site(NamedTuple, Generic[Node]):
    callee: Node
    is_adjoint: bool = False
    controls: int = 0
    """How many conditions it stands under."""
    copies: int = 1


class _Way(NamedTuple):
    is_adjoint: bool
    controls: int
    is_within_kept: bool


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
    """
    Those that are not small, and that inlining would copy for one and the same way of use.

    Within kept code, a few more copies cost little time and let the optimiser see the whole.
    """
    uses = defaultdict[Node, Counter[_Way]](Counter)
    kept = set[Node]()
    for node in callers_first:
        ways = uses[node] or Counter([_Way(False, 0, False)])
        is_paired = len({way.is_adjoint for way in ways}) > 1
        is_rare = all(way.is_within_kept for way in ways) and ways.total() < _MANY_COPIES
        least = least_paired_size(inline_below) if is_paired or is_rare else inline_below
        if max(ways.values()) > 1 and size_of(node) >= least:
            kept.add(node)
            ways = Counter({way._replace(is_within_kept=True): 1 for way in ways})
        for site in sites_in(node):
            for (is_adjoint, controls, is_within_kept), copies in ways.items():
                controls = min(controls + site.controls, _MOST_CONTROLS)
                way = _Way(is_adjoint != site.is_adjoint, controls, is_within_kept)
                uses[site.callee][way] += min(copies * site.copies, _MANY_COPIES)
    return kept
