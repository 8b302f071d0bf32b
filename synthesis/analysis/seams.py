"""
Where a circuit can be cut into pieces that are decomposed one by one, and lose next to nothing.

Decomposition saves CX gates where two gates have something in common: they undo each other, share
two controls, flip one target, or meet on two wires. Such gates are tied, and no cut breaks a tie.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import accumulate, combinations, pairwise

from ...dialects.gate.circuit import Alloc, Gate, Kind, Release, Step, Wire, wires_of
from .trace import Trace
from .value_numbering import Value

_X = Kind.X

_LONGEST_PIECE = 2000
_MOST_CUT_ANDS = 1
"""An AND on an ancilla may be undone in another piece, which costs two S gates."""
_MOST_PAIRED = 4
_FARTHEST_ROTATION = 256


def seams(steps: Sequence[Step], measured: Sequence[Wire], shortest: int) -> list[int]:
    """The places of the steps that start a piece. The steps are gates, allocations and releases."""
    ties = _Ties(Trace(steps, measured))
    if ties.needs_whole:
        return [0]
    crossing = zip(accumulate(ties.firm), accumulate(ties.loose), strict=True)
    free = [k for k, (firm, loose) in enumerate(crossing) if not firm and loose <= _MOST_CUT_ANDS]
    # Cutting around each long stretch gives the same pieces wherever the same code comes again.
    starts = [0]
    for start, end in pairwise(free):
        is_long = end - start >= shortest
        if start - starts[-1] >= (shortest if is_long else _LONGEST_PIECE):
            starts.append(start)
    return starts


class _Ties:
    def __init__(self, trace: Trace) -> None:
        self._trace, steps = trace, trace.steps
        self.firm, self.loose = [0] * (len(steps) + 1), [0] * (len(steps) + 1)
        """For each place, how many more ties cross it than cross the one before."""
        self.needs_whole = False
        """Whether some Toffoli is cheaper because of what is measured or discarded later."""
        self._last: dict[Hashable, int] = {}
        """The last gate with each pair of controls, and under None the last controlled rotation."""
        self._flipped: dict[Wire, int] = {}
        """The last gate with several controls on each target that has not been read since."""
        self._used: dict[Wire, int] = {}
        self._changed: dict[Wire, int] = {}
        for index, step in enumerate(steps):
            if type(step) is Gate:
                self._gate(index, step)
            elif type(step) is Alloc:
                self._changed[step.wire] = index
            elif type(step) is Release:
                self._tie(self._changed.get(step.wire, index), index)

    def _tie(self, first: int, second: int, *, is_firm: bool = True) -> None:
        changes = self.firm if is_firm else self.loose
        changes[first + 1] += 1
        changes[second + 1] -= 1

    def _gate(self, index: int, gate: Gate) -> None:
        trace = self._trace
        seen = trace.seen[index]
        self._follow(index, gate)
        for target in gate.targets:
            if seen.before < 2:
                self._tie(self._changed.get(target, index), index)
            self._changed[target] = index
        if gate.kind is not _X and gate.controls:
            if index - self._last.get(None, -_FARTHEST_ROTATION) < _FARTHEST_ROTATION:
                self._tie(self._last[None], index)
            self._last[None] = index
        if len(gate.controls) < 2:
            return
        for target in gate.targets:
            if not seen.is_clean:
                self._tie(self._flipped.get(target, index), index)
            self._flipped[target] = index
        self._tie(min(trace.partners.get(index, index), index), index)
        self._share(index, seen.controls)
        if not seen.is_clean and index not in trace.partners:
            known = [value in trace.settled for value in (*seen.controls, seen.before)]
            self.needs_whole |= sum(known) > 1

    def _follow(self, index: int, gate: Gate) -> None:
        """Ties the gate to one that it directly follows on two wires, since their CX may merge."""
        earlier = set[int]()
        for wire in wires_of(gate):
            last, self._used[wire] = self._used.get(wire, index), index
            if last in earlier:
                self._tie(last, index)
            earlier.add(last)
            if wire not in gate.targets:
                self._flipped.pop(wire, None)

    def _share(self, index: int, controls: Sequence[Value]) -> None:
        """Ties the gate to the last that had some two of its controls, of either sign."""
        values = sorted([value | 1 for value in controls])
        for pair in combinations(values, 2) if len(values) <= _MOST_PAIRED else pairwise(values):
            earlier, self._last[pair] = self._last.get(pair), index
            if earlier is None:
                continue
            is_undone = self._undoes_and(earlier, index)
            self._tie(earlier, index, is_firm=not is_undone)
            if is_undone:
                del self._last[pair]

    def _undoes_and(self, first: int, second: int) -> bool:
        seen, steps = self._trace.seen, self._trace.steps
        is_released = second + 1 < len(steps) and type(steps[second + 1]) is Release
        return is_released and len(seen[second].controls) == 2 and seen[first].before < 2
