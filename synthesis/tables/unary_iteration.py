"""
Runs the arm of an index, with one ancilla for each of its bits but the first.

After Babbush et al., "Encoding electronic spectra in quantum circuits with linear T complexity"
(arXiv:1805.03662). Two siblings share an AND, since one CX turns the one's into the other's.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...dialects.gate.circuit import (
    Alloc,
    Block,
    Control,
    Controlled,
    Gate,
    Release,
    Step,
    Wire,
    flip,
)
from ..gates.toffolis import margolus


def best_order(rows: Iterable[int], width: int) -> list[int]:
    """Positions from the root down. The last is the one without which the fewest rows differ."""
    left, order, stems = list(range(width)), list[int](), set(rows)
    while left:
        position = min(left, key=lambda k: len({stem & ~(1 << k) for stem in stems}))
        stems = {stem & ~(1 << position) for stem in stems}
        left.remove(position)
        order.append(position)
    return order[::-1]


class UnaryIteration:
    """
    In a `gray` code, a level's AND is undone and done again on the same literal, so the two Toffoli
    gates become one, of three CX. That saves no T gate where a measurement can undo the AND.
    """

    def __init__(
        self, index: Sequence[Wire], fresh: Iterator[Wire], origin: str, *, gray: bool
    ) -> None:
        self._index, self._origin, self._gray = index, origin, gray
        self._ancillas = [next(fresh) for _ in index]
        self._ends: dict[Wire, Control] = {}

    def steps(self, arms: Mapping[int, Block], *, ancillas: bool) -> list[Step]:
        """Without `ancillas` it is a nest of controls, for `fold-controls` to make the best of."""
        order = best_order(arms, len(self._index))
        return self._node(dict(arms), order, None, ancillas)

    def _node(
        self, arms: dict[int, Block], order: Sequence[int], stem: Control | None, ancillas: bool
    ) -> list[Step]:
        """`stem` holds where the index is among these rows, as far as `order` does not tell."""
        before, after = _take_common_ends(arms) if len(arms) == 1 << len(order) else ((), ())
        steps = _under(stem, before)
        arms = {row: arm for row, arm in arms.items() if arm}
        if arms:
            steps += self._children(arms, order, stem, ancillas)
        return steps + _under(stem, after)

    def _children(
        self, arms: dict[int, Block], order: Sequence[int], stem: Control | None, ancillas: bool
    ) -> list[Step]:
        position, *rest = order
        wire, origin = self._index[position], self._origin
        halves: dict[Control, dict[int, Block]] = {}
        for row, arm in arms.items():
            halves.setdefault(wire if row >> position & 1 else ~wire, {})[row] = arm
        # Failing a literal to go on with, the smaller half leads: the larger can adapt to its end.
        literals = sorted(halves, key=lambda c: (c != self._ends.get(wire), len(halves[c])))
        if self._gray:
            self._ends[wire] = literals[-1]
        if not ancillas:
            nests = (_under(c, self._node(halves[c], rest, None, False)) for c in literals)
            return [step for nest in nests for step in nest]
        ancilla = self._ancillas[position]
        steps, *second = (
            self._node(halves[c], rest, c if stem is None else ancilla, True) for c in literals
        )
        if stem is None:
            return self._joined(steps, None, second[0]) if second else steps
        if second:
            steps = self._joined(steps, flip(ancilla, stem, origin=origin), second[0])
        compute, undo = (flip(ancilla, stem, literals[k], origin=origin) for k in (0, -1))
        return [Alloc(ancilla), compute, *steps, undo, Release(ancilla)]

    def _joined(self, first: list[Step], switch: Gate | None, second: list[Step]) -> list[Step]:
        """Two siblings, and the CX between them. Those below the root need none."""
        match first[-2:], second[:2]:
            case (
                [Gate(controls=(_, literal)), Release(wire)],
                [Alloc(again), Gate(controls=(_, same))],
            ) if wire in self._ancillas and (wire, literal) == (again, same):
                before, after = first[:-2], second[2:]
                if switch is None:
                    return self._joined(before, flip(wire, literal, origin=self._origin), after)
                if self._gray:
                    # The ancilla holds only where the literal does, so the sign never shows.
                    toffoli = margolus(switch.controls[0], literal, wire, self._origin)
                    return [*before, switch, *toffoli, *after]
            case _:
                pass
        return [*first, *([switch] if switch else []), *second]


def _under(control: Control | None, steps: Sequence[Step]) -> list[Step]:
    return [Controlled((control,), tuple(steps))] if steps and control is not None else list(steps)


def _take_common_ends(arms: dict[int, Block]) -> tuple[Block, Block]:
    """What all the arms begin with and end with. It is taken from them."""
    if len(arms) == 1:
        return arms.popitem()[1], ()
    ends: list[Block] = []
    for _ in range(2):
        columns = zip(*arms.values(), strict=False)
        shared = next((k for k, c in enumerate(columns) if not _is_shared(c)), None)
        shared = min(map(len, arms.values())) if shared is None else shared
        ends.append(next(iter(arms.values()))[:shared])
        arms.update({row: arm[shared:][::-1] for row, arm in arms.items()})
    return ends[0], ends[1][::-1]


def _is_shared(column: Sequence[Step]) -> bool:
    """A qubit's life must stay inside one block."""
    return not isinstance(column[0], Alloc | Release) and all(s == column[0] for s in column)
