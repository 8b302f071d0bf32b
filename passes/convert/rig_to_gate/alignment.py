"""Choosing the wires on which two arms leave their results, so that few have to move."""

from __future__ import annotations

from collections.abc import Sequence
from collections.abc import Set as AbstractSet
from dataclasses import dataclass

from ....dialects.gate.circuit import Wire, renamed
from .hoisting import Unit, touched_by
from .machine import Machine, owned
from .rope import Bit


@dataclass
class Outcome:
    """Where one arm leaves things."""

    units: list[Unit]
    results: list[Bit]
    flags: list[Wire]
    garbage: list[Wire]
    may_fail: bool
    """If so, the wires that it has finished with are not surely zero."""

    def live(self) -> set[Wire]:
        return {*owned(self.results), *self.flags, *self.garbage}

    def rename(self, names: dict[Wire, Wire]) -> None:
        names = {old: new for old, new in names.items() if old != new}
        if not names:
            return
        self.units = [renamed(unit, names) for unit in self.units]
        self.results = [names.get(b, b) if isinstance(b, int) else b for b in self.results]
        self.flags = [names.get(wire, wire) for wire in self.flags]
        self.garbage = [names.get(wire, wire) for wire in self.garbage]


def rename_towards(
    machine: Machine, arm: Outcome, other: Outcome, new: AbstractSet[Wire], idle: AbstractSet[Wire]
) -> None:
    """
    Renumbers the new wires of `arm` to be those that `other` uses for the same things.

    `new` are the wires that are zero before either arm, and `idle` those that are in this one.
    """
    live, theirs = arm.live(), other.live()
    if new.isdisjoint(live):
        return
    touched = touched_by(arm.units) | live
    available = set(new) | (idle - touched)
    names: dict[Wire, Wire] = {}
    unmatched: list[Wire] = []

    def match(wire: Wire, candidates: Sequence[Wire]) -> None:
        target = next((each for each in candidates if each in available), None)
        if target is None:
            unmatched.append(wire)
        else:
            names[wire] = target
            available.remove(target)

    for mine, wanted in zip(arm.results, other.results, strict=True):
        if isinstance(mine, int) and mine in new:
            match(mine, owned([wanted]))
    for wires, wanted_wires in ((arm.flags, other.flags), (arm.garbage, other.garbage)):
        for wire in wires:
            if wire in new:
                match(wire, [wire, *wanted_wires] if wire in wanted_wires else wanted_wires)
    scratch = sorted((touched & new) - live)
    for wire in (*unmatched, *scratch):
        keeps_name = wire in available and (wire not in theirs or wire not in live)
        names[wire] = wire if keeps_name else machine.new_wire()
        available.discard(wire)
    arm.rename(names)


def homes_for(arm: Outcome, fixed: Outcome, spare: Sequence[Wire]) -> dict[Wire, Wire | None]:
    """Where each live wire of `arm` must go if `fixed` stays. None asks for a new wire."""
    occupied = fixed.live()
    homes: dict[Wire, Wire | None] = {}
    loose: list[Wire] = []
    for mine, theirs in zip(arm.results, fixed.results, strict=True):
        if isinstance(mine, int) and isinstance(theirs, int):
            homes[mine] = theirs
        elif isinstance(mine, int):
            loose.append(mine)
    for wires, alike in ((arm.flags, fixed.flags), (arm.garbage, fixed.garbage)):
        shared = set(wires) & set(alike)
        vacant = [wire for wire in reversed(alike) if wire not in shared]
        for wire in wires:
            if wire in shared:
                homes[wire] = wire
            elif wire in occupied and vacant:
                homes[wire] = vacant.pop()
            else:
                loose.append(wire)
    staying = {wire for wire in loose if wire not in occupied}
    # A wire that is being vacated anyway turns two moves into one swap.
    candidates = dict.fromkeys([*homes, *spare])
    vacant = [wire for wire in reversed(candidates) if wire not in occupied and wire not in staying]
    for wire in loose:
        homes[wire] = wire if wire in staying else vacant.pop() if vacant else None
    return homes


def swaps_to(homes: dict[Wire, Wire]) -> list[tuple[Wire, Wire, bool]]:
    """Swaps that bring each wire's content home, and whether the second wire is empty just then."""
    content = {wire: wire for wire in homes}
    place = dict(content)
    swaps: list[tuple[Wire, Wire, bool]] = []
    for value, home in homes.items():
        source = place[value]
        if source == home:
            continue
        displaced = content.get(home)
        swaps.append((source, home, displaced is None))
        content[home], place[value] = value, home
        if displaced is None:
            del content[source]
        else:
            content[source], place[displaced] = displaced, source
    return swaps
