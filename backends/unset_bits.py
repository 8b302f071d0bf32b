"""For formats that give a bit no value until something is measured into it."""

from __future__ import annotations

from collections.abc import Iterable

from ..dialects.gate.circuit import Bit, If, Loop, Measure, Step
from .placement import Placement


def zeroing_measurements(placement: Placement) -> list[Measure]:
    """What a closed circuit must start with, so that no run tests or shows an unmeasured bit."""
    written, unset = set[Bit](), dict[Bit, None]()
    _find_unset(placement.steps, written, unset)
    shown = (bit for bits in placement.registers.values() for bit in bits)
    unset |= {bit: None for bit in shown if bit not in written}
    return [Measure(0, bit) for bit in unset]


def _find_unset(steps: Iterable[Step], written: set[Bit], unset: dict[Bit, None]) -> set[Bit]:
    """Notes the bits that may be read before they are written. Gives those surely written."""
    added = set[Bit]()
    for step in steps:
        if type(step) is Measure and step.bit not in written:
            added.add(step.bit)
            written.add(step.bit)
        elif isinstance(step, If | Loop):
            if step.bit not in written:
                unset[step.bit] = None
            arms: list[set[Bit]] = []
            for arm in step.blocks:
                arms.append(_find_unset(arm, written, unset))
                written -= arms[-1]
            if type(step) is If:
                added |= arms[0] & arms[1]
                written |= arms[0] & arms[1]
    return added
