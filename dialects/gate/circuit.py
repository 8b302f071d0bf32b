"""
A `gate` function as plain values.

An xDSL operation costs some fifty times as much to make as a tuple, so passes, backends and the
simulator work on this view of a function. It holds exactly what the operations do. Code that
works on circuits imports the gates, the steps and their helpers from here.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .gates import ROTATIONS, Control, Gate, Kind, Wire, flip, phase, wire_of
from .step_rewrites import (
    inverse,
    renamed,
    renamed_controls,
    renamed_gate,
    renamed_step,
    with_blocks,
)
from .steps import (
    Alloc,
    Bit,
    Block,
    Conjugate,
    Controlled,
    Fate,
    Foreign,
    If,
    Loop,
    Measure,
    Opaque,
    Release,
    Reset,
    Step,
    bits_used,
    bits_written,
    changed_by,
    highest_allocated,
    is_unitary,
    may_fail,
    size_of,
    walk,
    wires_of,
)

if TYPE_CHECKING:
    from .layout import Layout

__all__ = [
    "ROTATIONS",
    "Alloc",
    "Bit",
    "Block",
    "Circuit",
    "Conjugate",
    "Control",
    "Controlled",
    "Fate",
    "Foreign",
    "Gate",
    "If",
    "Kind",
    "Loop",
    "Measure",
    "Opaque",
    "Release",
    "Reset",
    "Step",
    "Wire",
    "bits_used",
    "bits_written",
    "changed_by",
    "flip",
    "highest_allocated",
    "inverse",
    "is_in_gate_set",
    "is_unitary",
    "may_fail",
    "phase",
    "renamed",
    "renamed_controls",
    "renamed_gate",
    "renamed_step",
    "size_of",
    "walk",
    "wire_of",
    "wires_of",
    "with_blocks",
]

_CLIFFORD_T_ANGLES = frozenset({0.25, -0.25, 0.5, -0.5, 1.0})


@dataclass(frozen=True)
class Circuit:
    """
    Every wire is an input or is allocated, and ends as an output or is released.

    After `fold-controls` a circuit is flat: it has no `Controlled` and no `Conjugate`, and no wire
    is allocated twice. Passes on flat circuits keep them so.
    """

    inputs: tuple[Wire, ...]
    steps: Sequence[Step]
    outputs: tuple[Wire, ...]
    measured: bool = False
    """Whether the outputs are measured into `out`, so that only their outcomes matter."""
    registers: Mapping[str, tuple[Bit, ...]] = field(default_factory=dict[str, tuple[Bit, ...]])
    """The bits that the user sees, such as `lifted`. Other bits are scratch."""
    gate_set: str = "native"
    """The gate set that passes keep it in. It becomes `native` if some gate is not in that set."""
    clean_releases: bool = False
    """Whether each zero release also holds in the runs that fail only after it."""
    layout: Layout | None = None
    no_reset: bool = False
    """Whether placing it may add no reset, so that only a zero release frees a qubit."""

    def __post_init__(self) -> None:
        if self.gate_set != "native" and not is_in_gate_set(self.steps, self.gate_set):
            object.__setattr__(self, "gate_set", "native")

    @property
    def keeps_qubits(self) -> bool:
        """Whether its qubits keep the places that they had in the source."""
        return bool(self.layout and self.layout.qubits)

    def unused_wire(self) -> Wire:
        """It and all later numbers are free."""
        return max((*self.inputs, highest_allocated(self.steps))) + 1

    def unused_bit(self) -> Bit:
        bits = [bit for register in self.registers.values() for bit in register]
        return max(bits + bits_used(self.steps), default=-1) + 1


def is_in_gate_set(steps: Iterable[Step], gate_set: str) -> bool:
    """For `cx` and `clifford+t`. What opaque steps hold does not count."""
    is_discrete = gate_set == "clifford+t"
    if not is_discrete and gate_set != "cx":
        return False
    x, diagonal, swap = Kind.X, Kind.PHASE, Kind.SWAP
    for step in steps:
        if type(step) is not Gate:
            if type(step) is Controlled or type(step) is Conjugate:
                return False
            if type(step) is If and not is_in_gate_set((*step.then, *step.otherwise), gate_set):
                return False
            continue
        kind, controls = step.kind, step.controls
        if not controls:
            fits = kind is not swap and not (is_discrete and kind in ROTATIONS)
        elif len(controls) == 1:
            is_named = not is_discrete or step.angle in _CLIFFORD_T_ANGLES
            fits = controls[0] >= 0 and (kind is x or (kind is diagonal and is_named))
        else:
            is_cz = kind is diagonal and step.angle == 1 and len(controls) == 2
            fits = is_discrete and is_cz and min(controls) >= 0
        if not fits:
            return False
    return True
