"""What the operations that hold regions share."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar

from xdsl.ir import Region, SSAValue

from ...support.shapes import Shape
from ..common import refuse
from ..syntax import format_shapes
from ..value import is_value_type, shape_of
from .ops import RigOp, YieldOp
from .patterns import Layout, Pattern, PatternMismatch, find_overlap, layout_of, spell


def yielded(region: Region) -> Sequence[SSAValue]:
    last = region.block.last_op
    return last.operands if isinstance(last, YieldOp) else ()


def shapes_of(values: Sequence[SSAValue]) -> list[Shape]:
    return [shape_of(value) for value in values]


class HoldsRegions(RigOp):
    LENDS: ClassVar = False
    """Whether its regions may share the values of the block around it."""

    def borrowed_in(self, index: int) -> int:
        """How many of that region's first arguments are borrowed."""
        return 0

    def may_discard_in(self, index: int) -> bool:
        return self.DISCARDS

    def verify_region(
        self, region: Region, takes: Sequence[Shape] | None, gives: Sequence[Shape] | None
    ) -> None:
        """None admits any values."""
        block = region.block
        if not isinstance(block.last_op, YieldOp):
            refuse(self, f"each region of {self.name} must end in rig.yield")
        if not all(is_value_type(arg.type) for arg in block.args):
            refuse(self, f"the regions of {self.name} take only !rig.value")
        for verb, wanted, values in (
            ("take", takes, block.args),
            ("yield", gives, yielded(region)),
        ):
            if wanted is not None and shapes_of(values) != list(wanted):
                expected, found = format_shapes(wanted), format_shapes(shapes_of(values))
                refuse(self, f"a region of {self.name} must {verb} {expected}, not {found}")

    def verify_patterns(self, patterns: Sequence[Pattern], shape: Shape) -> list[Layout]:
        try:
            layouts = [layout_of(pattern, shape) for pattern in patterns]
        except PatternMismatch as mismatch:
            refuse(self, str(mismatch))
        if overlap := find_overlap(layouts):
            first, second = (spell(patterns[index]) for index in overlap)
            refuse(self, f"the patterns {first} and {second} overlap")
        return layouts
