"""
Makes the CX gates after an uncomputation undo those before its computation, so that they pair up.

What is left over is then all that needs a control. In the adder of Cuccaro, Draper, Kutin and
Moulton (quant-ph/0410184) that is one CX for each bit: the sum.
"""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import count, takewhile

from ...dialects.gate.circuit import (
    Control,
    Controlled,
    Gate,
    Kind,
    Step,
    Wire,
    flip,
    renamed_controls,
    renamed_gate,
    wire_of,
    wires_of,
)
from .uncompute_pairs import is_costly, outside_pairs, partners_in

_LONGEST_RUN = 6
_CONSTANT = -1


def marked_if_controlled(steps: Sequence[Step]) -> list[tuple[bool, Step]]:
    """Steps that do the same, each with whether it needs the control for all to be controlled."""
    steps = [gate for step in steps for gate in _as_cx_gates(step)]
    partners = partners_in(steps)
    replaced: dict[int, Sequence[tuple[bool, Step]]] = {}
    for start, end in partners.items():
        if start > end or not is_costly(steps[start]):
            continue
        before = _run(steps, range(start - 1, -1, -1), replaced)
        after = _run(steps, range(end + 1, len(steps)), replaced)
        if all(index in partners for index in before):
            continue
        if best := _best_rewrite(before, after, partners):
            left, right, gates = best
            replaced |= {index: [(False, steps[index])] for index in left}
            replaced |= dict.fromkeys(right, ()) | {right[0]: gates}
    if not replaced:
        return [(index not in partners, step) for index, step in enumerate(steps)]
    marked = [each for k, step in enumerate(steps) for each in replaced.get(k, [(False, step)])]
    # What is left over may look like an uncomputation, but must not be taken for one.
    others = iter(outside_pairs([step for is_left_over, step in marked if not is_left_over]))
    return [(is_left_over or next(others), step) for is_left_over, step in marked]


def _as_cx_gates(step: Step) -> Sequence[Step]:
    if type(step) is Controlled and len(step.controls) == 1:
        flips = [each for each in step.body if type(each) is Gate and not each.controls]
        if len(flips) == len(step.body) and all(gate.kind is Kind.X for gate in flips):
            return [gate.under(step.controls) for gate in flips]
    return (step,)


def _run(steps: Sequence[Step], indices: range, taken: Container[int]) -> dict[int, Gate]:
    def is_free_cx(index: int) -> bool:
        step = steps[index]
        is_cx = type(step) is Gate and step.kind is Kind.X and len(step.controls) < 2
        return is_cx and index not in taken

    found = takewhile(is_free_cx, indices[:_LONGEST_RUN])
    return {index: step for index in found if type(step := steps[index]) is Gate}


_Rewrite = tuple[int, list[int], list[int], list[tuple[bool, Gate]]]
"""
The controls that it saves, the gates before and after that it takes, and those after anew, each
with whether it is left over.
"""


def _best_rewrite(
    before: dict[int, Gate], after: dict[int, Gate], partners: dict[int, int]
) -> tuple[list[int], list[int], list[tuple[bool, Gate]]] | None:
    """Arithmetic has the same few runs at every bit, so each is solved once, on wires from 0."""
    places, gates = [*before, *after], [*before.values(), *after.values()]
    wires = sorted({wire for gate in gates for wire in wires_of(gate)})
    numbers, ranks = dict(zip(wires, count())), dict(zip(places, count()))
    local = tuple([renamed_controls(gate.targets + gate.controls, numbers) for gate in gates])
    pairs = tuple([(ranks[k], ranks.get(partners[k], -1)) for k in places if k in partners])
    if (best := _solved(local, len(before), pairs)) is None:
        return None
    _, left, right, new = best
    names = dict(enumerate(wires))
    new = [
        (mark, renamed_gate(g, names)._replace(origin=gates[int(g.origin)].origin))
        for mark, g in new
    ]
    return [places[k] for k in left], [places[k] for k in right], new


@lru_cache(maxsize=1024)
def _solved(
    flips: tuple[tuple[Control, ...], ...], split: int, pairs: tuple[tuple[int, int], ...]
) -> _Rewrite | None:
    """The origin of each gate is the number of the flip that it comes from."""
    gates = [(k, flip(*each, origin=str(k))) for k, each in enumerate(flips)]
    rewrites = _rewrites(dict(gates[:split]), dict(gates[split:]), dict(pairs))
    return max(rewrites, key=_saving, default=None)


def _saving(rewrite: _Rewrite) -> tuple[int, int]:
    return rewrite[0], -len(rewrite[3])


def _rewrites(
    before: dict[int, Gate], after: dict[int, Gate], partners: dict[int, int]
) -> Iterator[_Rewrite]:
    for left in ([*before][: k + 1] for k in range(len(before))):
        undoing = [before[index] for index in left]
        for right in ([*after][: k + 1] for k in range(len(after))):
            taken = {*left, *right}
            if any(partners.get(index, index) not in taken for index in taken):
                continue
            controlled = _cost((before | after)[k] for k in taken if k not in partners)
            for split in range(len(undoing) + 1):
                first, last = undoing[:split], undoing[split:]
                rest = _simplified([*first[::-1], *map(after.__getitem__, right), *last[::-1]])
                if rest is not None and (saving := controlled - _cost(rest)) > 0:
                    parts = (False, first), (True, rest), (False, last)
                    yield saving, left, right, [(mark, g) for mark, gates in parts for g in gates]


def _cost(gates: Iterable[Gate]) -> int:
    """The CX gates that one more control adds."""
    return sum(5 if gate.controls else 1 for gate in gates)


def _simplified(gates: Sequence[Gate]) -> list[Gate] | None:
    """The same map, if it only adds wires that do not change to others."""
    held: dict[Wire, frozenset[Wire]] = {}
    for gate in gates:
        added = frozenset([_CONSTANT] * (min(gate.controls, default=-1) < 0))
        for wire in map(wire_of, gate.controls):
            added ^= held.get(wire, frozenset([wire]))
        held[gate.targets[0]] = held.get(gate.targets[0], frozenset(gate.targets)) ^ added
    changes = {wire: value ^ {wire} for wire, value in held.items() if value ^ {wire}}
    if any(not change.isdisjoint(changes) for change in changes.values()):
        return None
    return [
        flip(wire, *[source] * (source != _CONSTANT), origin=gates[0].origin)
        for wire, change in changes.items()
        for source in sorted(change)
    ]
