"""Keeps the AND of a Toffoli gate for the later Toffoli that computes it again."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise, product

from ...dialects.gate.circuit import (
    Alloc,
    Circuit,
    Control,
    Gate,
    If,
    Kind,
    Release,
    Step,
    Wire,
    flip,
    walk,
)
from ...synthesis.analysis.releases import with_clean_releases
from ...synthesis.analysis.trace import Trace
from ...synthesis.analysis.value_numbering import Value
from ..base import CircuitPass
from .blocks import growth, in_arms, spliced, widths


@dataclass(frozen=True)
class TemporaryAnds(CircuitPass):
    """
    Gives Toffoli gates on the same two values one AND, on an ancilla that `measure-ands` can undo.

    A pair then takes four T gates in place of eight, so the carries of an adder in place become
    the temporary ANDs of Gidney (arXiv:1709.06648). Within `max_qubits`, as many pairs as can fit
    get an ancilla.
    """

    name = "temporary-ands"

    max_qubits: int | None = None

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = with_clean_releases(circuit)
        fresh = count(circuit.unused_wire())
        steps = self._block(circuit.steps, len(circuit.inputs), fresh, circuit.no_reset)
        return replace(circuit, steps=steps)

    def _block(
        self, steps: Sequence[Step], live: int, fresh: Iterator[Wire], no_reset: bool
    ) -> list[Step]:
        counts, steps = widths(steps, live, no_reset), list(steps)
        for index, step in enumerate(steps):
            if type(step) is If:
                steps[index] = in_arms(
                    step, lambda arm, n=counts[index]: self._block(arm, n, fresh, no_reset)
                )
        if sum(map(_is_toffoli, steps)) < 2:
            return steps
        trace = Trace(steps)
        earlier = _previous_uses(trace)
        if self.max_qubits is not None:
            earlier = _fitting(earlier, steps, self.max_qubits - live, no_reset)
        return spliced(steps, _through_ancillas(trace, earlier, fresh))


def _is_toffoli(step: Step) -> bool:
    return type(step) is Gate and step.kind is Kind.X and len(step.controls) == 2


def _previous_uses(trace: Trace) -> dict[int, int]:
    """
    For a Toffoli, the last one whose controls span the same values, up to negation.

    Those that return their target to a constant are left out, since a measurement does that.
    """
    uses = defaultdict[frozenset[Value], list[int]](list)
    for index, seen in trace.seen.items():
        if _is_toffoli(trace.steps[index]) and seen.after >= 2:
            a, b = (value & ~1 for value in seen.controls)
            if a and b and a != b:
                uses[frozenset((a, b, a ^ b))].append(index)
    return {later: first for indices in uses.values() for first, later in pairwise(indices)}


def _fitting(
    earlier: dict[int, int], steps: Sequence[Step], room: int, no_reset: bool
) -> dict[int, int]:
    """Interval scheduling: whichever ends first takes the qubit that became free last before it."""
    free_since, overdrawn = [-1] * max(room, 0), max(-room, 0)
    kept: dict[int, int] = {}
    for index, step in enumerate(steps):
        if type(step) is Alloc:
            overdrawn += not free_since
            del free_since[-1:]
        elif type(step) is Release and growth(step, no_reset):
            free_since += [] if overdrawn else [index]
            overdrawn = max(overdrawn - 1, 0)
        elif type(step) is If and (peak := _most_allocated(step)):
            free_since[-peak:] = [index] * len(free_since[-peak:])
        elif index in earlier and (place := bisect_right(free_since, earlier[index])):
            del free_since[place - 1]
            free_since.append(index)
            kept[index] = earlier[index]
    return kept


def _most_allocated(step: If) -> int:
    return sum(type(inner) is Alloc for inner in walk([step]))


def _through_ancillas(
    trace: Trace, earlier: dict[int, int], fresh: Iterator[Wire]
) -> dict[int, Sequence[Step]]:
    continued = set(earlier.values())
    ancillas: dict[int, Wire] = {}
    replaced: dict[int, Sequence[Step]] = {}
    for index in sorted(continued | set(earlier)):
        gate = trace.steps[index]
        assert type(gate) is Gate
        ancilla = ancillas[index] = ancillas[earlier[index]] if index in earlier else next(fresh)
        toffoli = gate._replace(targets=(ancilla,))
        steps: list[Step] = [Alloc(ancilla), toffoli]
        if index in earlier:
            held, wanted = trace.seen[earlier[index]].controls, trace.seen[index].controls
            changes = _difference(held, wanted, gate.controls)
            steps = [flip(ancilla, *controls, origin=gate.origin) for controls in changes]
        steps.append(gate._replace(controls=(ancilla,)))
        replaced[index] = steps if index in continued else [*steps, toffoli, Release(ancilla)]
    return replaced


def _difference(
    held: Sequence[Value], wanted: Sequence[Value], controls: Sequence[Control]
) -> list[tuple[Control, ...]]:
    """The controls of the X and CX gates that turn the one AND into the other."""
    a, b = wanted
    ways = {x * a ^ y * b ^ z: (x, y, z) for x, y, z in product((0, 1), repeat=3)}

    def differs(first: int, second: int) -> int:
        old = all(x & first ^ y & second ^ z for x, y, z in (ways[value] for value in held))
        return old ^ first & second

    constant = differs(0, 0)
    slopes = differs(1, 0) ^ constant, differs(0, 1) ^ constant
    return [(c,) for c, slope in zip(controls, slopes, strict=True) if slope] + [()] * constant
