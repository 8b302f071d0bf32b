"""Which steps of an arm can go without its condition, given wires that are zero in the other."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from collections.abc import Set as AbstractSet
from itertools import compress

from ....dialects.gate.circuit import Gate, Step, Wire, flip, size_of
from ....synthesis.structure.paired_parities import marked_if_controlled
from ....synthesis.structure.uncompute_pairs import outside_pairs
from .hoisting import Unit, steps_of, touched_by
from .idleness import is_idle


def marked_if_conditional(
    units: Sequence[Unit], zeros: AbstractSet[Wire]
) -> list[tuple[bool, Unit]]:
    """An arm whose conjugations save more than its zeros do is left whole, for fold-controls."""
    whole = [(True, unit) for unit in units]
    if not any(is_idle(unit, zeros) for unit in units):
        return whole
    units = [each for unit in units for each in _with_positive_zeros(unit, zeros)]
    needed = [not is_idle(unit, zeros) for unit in units]
    # Splitting the arm would hide its conjugations from fold-controls, so they are found here.
    apart = [
        index
        for index, unit in enumerate(units)
        if needed[index] and len(unit) == 1 and zeros.isdisjoint(touched_by([unit]))
    ]
    for index, is_outside in zip(apart, outside_pairs([units[i][0] for i in apart]), strict=True):
        needed[index] = is_outside
    steps, cost = steps_of([unit for _, unit in whole]), _cost(steps_of([*compress(units, needed)]))
    # Where the zeros leave so little to control, looking for conjugations is not worth its time.
    if cost > _cost(steps) / 3:
        controlled = [step for is_needed, step in marked_if_controlled(steps) if is_needed]
        if _cost(controlled) < cost:
            return whole
    return list(zip(needed, units, strict=True))


def _with_positive_zeros(unit: Unit, zeros: AbstractSet[Wire]) -> list[Unit]:
    """Negated under the condition, such a wire stays zero in the other arm and stops the step."""
    step = unit[0]
    if len(unit) > 1 or type(step) is not Gate or len(step.controls) < 2 or is_idle(unit, zeros):
        return [unit]
    wire = next((~control for control in step.controls if ~control in zeros), None)
    if wire is None:
        return [unit]
    controls = tuple([wire if control == ~wire else control for control in step.controls])
    negation = (flip(wire, origin=step.origin),)
    return [negation, (step._replace(controls=controls),), negation]


def _cost(steps: Iterable[Step]) -> int:
    """About the CX gates that one more control adds."""
    return sum(1 if type(s) is Gate and not s.controls else 6 * size_of([s]) for s in steps)
