"""Applies each block of amplitudes, as a unitary on the tags that tell its clauses apart."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import prod
from typing import NamedTuple

from xdsl.dialects.builtin import LocationAttr
from xdsl.ir import Block, SSAValue

from ....dialects.gate.writer import build_function
from ....dialects.rig import ops
from ....dialects.rig.patterns import (
    HOLE,
    Hole,
    Pair,
    Pattern,
    Tagged,
    Unit,
    count_holes,
    layout_of,
)
from ....dialects.rig.structure import spread_location
from ....dialects.spm.matrix import MatrixBlock
from ....dialects.spm.values import encode
from ....support.shapes import BIT, Shape
from ....synthesis.gates.unitaries import Matrix, euler_angles, synthesize
from .emitter import Arm, Emitter, append, direct_sum, open_arm
from .frames import Frame


class Tag(NamedTuple):
    """Where in a frame the rows of one block differ."""

    pattern: Pattern
    """Matches exactly those rows."""
    holes: Sequence[int]
    """The holes of that pattern which make up the tag. The others are variables."""
    encodings: tuple[int, ...]
    """The tag's bits for each row."""


def find_tags(frame: Frame, blocks: Sequence[MatrixBlock]) -> dict[MatrixBlock, Tag] | None:
    """None unless each block has a compact tag, with its variables in the same places beside it."""
    tags = {block: tag for block in blocks if (tag := _find_tag(frame, block))}
    return tags if len(tags) == len(blocks) else None


def _find_tag(frame: Frame, block: MatrixBlock) -> Tag | None:
    if not all(row in frame.places for row in block.rows):
        return None
    orders = {tuple(map(row.slots.index, frame.places[row].variables)) for row in block.rows}
    columns: list[Sequence[Pattern]] = []
    pattern = _generalize([frame.places[row].pattern for row in block.rows], columns)
    holes = [k for k, column in enumerate(columns) if not all(type(p) is Hole for p in column)]
    if len(orders) > 1 or any(count_holes(part) for k in holes for part in columns[k]):
        return None
    shapes = layout_of(pattern, frame.shape).hole_shapes
    if prod(shapes[k].count for k in holes) != len(block.rows):
        return None
    if any(shapes[k].width > (shapes[k].count - 1).bit_length() for k in holes):
        return None
    encodings = [0] * len(block.rows)
    for k in reversed(holes):
        for position, value in enumerate(columns[k]):
            bits = encode(value, shapes[k]) or 0
            encodings[position] = encodings[position] << shapes[k].width | bits
    return Tag(pattern, holes, tuple(encodings))


def _generalize(patterns: Sequence[Pattern], columns: list[Sequence[Pattern]]) -> Pattern:
    """What the patterns share. Appends, for each of its holes, what they have there."""
    pairs = [each for each in patterns if isinstance(each, Pair)]
    if len(pairs) == len(patterns):
        left = _generalize([pair.left for pair in pairs], columns)
        return Pair(left, _generalize([pair.right for pair in pairs], columns))
    tagged = [each for each in patterns if isinstance(each, Tagged)]
    if len(tagged) == len(patterns) and len({each.tag for each in tagged}) == 1:
        return Tagged(tagged[0].tag, _generalize([each.payload for each in tagged], columns))
    if all(isinstance(each, Unit) for each in patterns):
        return Unit()
    columns.append(patterns)
    return HOLE


class Mixer:
    def __init__(self, emitter: Emitter) -> None:
        self._emitter = emitter
        self._circuits: dict[tuple[MatrixBlock, tuple[int, ...]], str] = {}

    def mix(
        self,
        body: Block,
        value: SSAValue,
        frame: Frame,
        tags: Mapping[MatrixBlock, Tag],
        *,
        inverted: bool,
        location: LocationAttr,
    ) -> SSAValue:
        mixed = {row for block in tags for row in block.rows}
        arms: list[Arm] = []
        for row, (pattern, _) in frame.places.items():
            if row not in mixed:
                arm = open_arm(pattern, frame.shape)
                arm.add_op(ops.YieldOp(*arm.args))
                arms.append((pattern, pattern, arm))
        for block, tag in tags.items():
            arm = open_arm(tag.pattern, frame.shape)
            values: list[SSAValue] = list(arm.args)
            shapes = [layout_of(tag.pattern, frame.shape).hole_shapes[k] for k in tag.holes]
            given = [values[k] for k in tag.holes]
            results = self._apply(arm, block, tag, given, shapes, location, inverted=inverted)
            for k, result in zip(tag.holes, results, strict=True):
                values[k] = result
            arm.add_op(ops.YieldOp(*values))
            arms.append((tag.pattern, tag.pattern, arm))
        return direct_sum(body, value, frame.shape, arms)

    def _apply(
        self,
        arm: Block,
        block: MatrixBlock,
        tag: Tag,
        values: Sequence[SSAValue],
        shapes: Sequence[Shape],
        location: LocationAttr,
        *,
        inverted: bool,
    ) -> Sequence[SSAValue]:
        matrix: Matrix = {
            (target, source): amplitude
            for source, row in zip(tag.encodings, block.amplitudes, strict=True)
            for target, amplitude in zip(tag.encodings, row, strict=True)
        }
        if list(shapes) == [BIT]:
            if inverted:
                matrix = {(j, i): amplitude.conjugate() for (i, j), amplitude in matrix.items()}
            phase, *angles = euler_angles(matrix)
            if phase:
                arm.add_op(ops.PhaseOp(phase))
            return append(arm, ops.U3Op(values[0], *angles))
        key = block, tag.encodings
        if key not in self._circuits:
            self._circuits[key] = name = self._emitter.new_name("amplitudes")
            circuit = synthesize(matrix, sum(shape.width for shape in shapes))
            self._emitter.functions.append(function := build_function(name, circuit, private=True))
            function.location = location
            spread_location(function)
        return append(arm, ops.CircuitOp(self._circuits[key], values, shapes, adjoint=inverted))
