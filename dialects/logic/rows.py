"""What the steps of all tables share. Asking whether a circuit has any defines no operation."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic, Self, TypeVar

from ..gate.circuit import Control, Opaque, Wire, wire_of

Entry = TypeVar("Entry")
Rows = tuple[tuple[int, Entry], ...]


@dataclass(frozen=True)
class Table(Opaque, Generic[Entry]):
    """Its first wires are the index, and the others are the targets."""

    index_width: int
    rows: Rows[Entry]
    wires: tuple[Wire, ...]

    @property
    def index(self) -> tuple[Wire, ...]:
        return self.wires[: self.index_width]

    @property
    def targets(self) -> tuple[Wire, ...]:
        return self.wires[self.index_width :]

    @property
    def changed(self) -> Sequence[Wire]:
        return self.targets

    @property
    def is_unitary(self) -> bool:
        return True

    @property
    def size(self) -> int:
        return len(self.rows)

    def controls_for(self, index: int) -> tuple[Control, ...]:
        return tuple([wire if index >> k & 1 else ~wire for k, wire in enumerate(self.index)])

    def under(self, controls: tuple[Control, ...]) -> Self:
        """The controls become the highest bits of the index."""
        high = sum((control >= 0) << k for k, control in enumerate(controls, self.index_width))
        return replace(
            self,
            index_width=self.index_width + len(controls),
            rows=tuple([(index | high, entry) for index, entry in self.rows]),
            wires=(*self.index, *map(wire_of, controls), *self.targets),
        )
