"""The operations of the `rig` dialect that hold regions."""

from __future__ import annotations

from collections.abc import Sequence
from typing import ClassVar, Self

from xdsl.dialects.builtin import StringAttr, UnitAttr
from xdsl.ir import Attribute, Block, Operation, Region, SSAValue
from xdsl.irdl import (
    irdl_op_definition,
    operand_def,
    opt_prop_def,
    prop_def,
    region_def,
    result_def,
    traits_def,
    var_operand_def,
    var_region_def,
    var_result_def,
)
from xdsl.parser import Parser
from xdsl.printer import Printer
from xdsl.traits import CallableOpInterface, IsolatedFromAbove, SymbolOpInterface

from ...support.angles import Angle
from ...support.shapes import Shape
from ..angles import AngleAttr, format_angle, parse_angle
from ..common import refuse
from ..definitions import (
    flags,
    parse_attributes,
    parse_header,
    print_header,
)
from ..syntax import (
    parse_body,
    parse_result_types,
    parse_value,
    parse_values,
    print_body,
    print_result_types,
    print_values,
)
from ..value import ValueType, parse_shape, shape_of, value_type
from .holders import HoldsRegions, shapes_of, yielded
from .linearity import verify_function
from .patterns import (
    Layout,
    Pattern,
    PatternsAttr,
    covers,
    layout_of,
    parse_pattern,
    spell,
)


class _Callable(CallableOpInterface):
    @classmethod
    def get_callable_region(cls, op: Operation) -> Region:
        return op.regions[0]

    @classmethod
    def get_argument_types(cls, op: Operation) -> tuple[Attribute, ...]:
        return tuple(op.regions[0].block.arg_types)

    @classmethod
    def get_result_types(cls, op: Operation) -> tuple[Attribute, ...]:
        return tuple(value.type for value in yielded(op.regions[0]))


@irdl_op_definition
class FuncOp(HoldsRegions):
    """
    A function on linear values. It is pure unless it, or what it calls, discards.

    `total` promises that it never fails, which spares the checks inside it.
    """

    name = "rig.func"

    body = region_def("single_block")
    sym_name = prop_def(StringAttr)
    private = opt_prop_def(UnitAttr)
    total = opt_prop_def(UnitAttr)
    traits = traits_def(IsolatedFromAbove(), SymbolOpInterface(), _Callable())

    def __init__(
        self, name: str, body: Block, *, private: bool = False, total: bool = False
    ) -> None:
        properties = {"sym_name": StringAttr(name), **flags(private=private, total=total)}
        Operation.__init__(self, properties=properties, regions=[Region(body)])

    @property
    def input_shapes(self) -> list[Shape]:
        return shapes_of(self.body.block.args)

    @property
    def output_shapes(self) -> list[Shape]:
        return shapes_of(yielded(self.body))

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        properties = parse_header(parser, "total")
        attributes = parse_attributes(parser)
        op = cls.create(properties=properties, regions=[Region(parse_body(parser).detach_block(0))])
        op.attributes |= attributes
        return op

    def print(self, printer: Printer) -> None:
        print_header(printer, self, self.sym_name, "total")
        printer.print_op_attributes(self.attributes, print_keyword=True)
        print_body(printer, self.body)

    def verify_(self) -> None:
        self.verify_region(self.body, None, None)
        verify_function(self)


@irdl_op_definition
class DirectSumOp(HoldsRegions):
    """
    Takes each value that matches an arm's first pattern to one that matches its second.

    The arm's pure region maps the holes of the one to the holes of the other. The patterns on each
    side must not overlap. A value that matches no arm fails, unless `total` promises that no such
    value arrives.
    """

    name = "rig.direct_sum"

    value = operand_def(ValueType)
    result = result_def(ValueType)
    sources = prop_def(PatternsAttr)
    targets = prop_def(PatternsAttr)
    total = opt_prop_def(UnitAttr)
    arms = var_region_def("single_block")

    def __init__(
        self,
        value: SSAValue,
        result: Shape,
        arms: Sequence[tuple[Pattern, Pattern, Block]],
        *,
        total: bool = False,
    ) -> None:
        Operation.__init__(
            self,
            operands=[value],
            result_types=[value_type(result)],
            properties={
                "sources": PatternsAttr(tuple(source for source, _, _ in arms)),
                "targets": PatternsAttr(tuple(target for _, target, _ in arms)),
                **({"total": UnitAttr()} if total else {}),
            },
            regions=[Region(body) for _, _, body in arms],
        )

    def covers_side(self, *, targets: bool) -> bool:
        """Whether the patterns on that side match every value."""
        patterns, value = (self.targets, self.result) if targets else (self.sources, self.value)
        shape = shape_of(value)
        return covers([layout_of(pattern, shape) for pattern in patterns.data], shape)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        total = bool(parser.parse_optional_keyword("total"))
        value = parse_value(parser)
        parser.parse_punctuation(":")
        result = parse_shape(parser)
        arms: list[tuple[Pattern, Pattern, Block]] = []
        while parser.parse_optional_keyword("case"):
            source = parse_pattern(parser)
            parser.parse_punctuation("->")
            arms.append((source, parse_pattern(parser), _parse_arm(parser)))
        return cls(value, result, arms, total=total)

    def print(self, printer: Printer) -> None:
        printer.print_string(" total" if self.total else "")
        print_values(printer, self.operands)
        printer.print_string(f" : {shape_of(self.result).text}")
        for source, target, arm in zip(
            self.sources.data, self.targets.data, self.arms, strict=True
        ):
            _print_arm(printer, f"case {spell(source)} -> {spell(target)}", arm)

    def verify_(self) -> None:
        if not len(self.sources.data) == len(self.targets.data) == len(self.arms):
            refuse(self, "each arm needs two patterns and a region")
        sources = self.verify_patterns(self.sources.data, shape_of(self.value))
        targets = self.verify_patterns(self.targets.data, shape_of(self.result))
        for source, target, arm in zip(sources, targets, self.arms, strict=True):
            self.verify_region(arm, source.hole_shapes, target.hole_shapes)


def _parse_arm(parser: Parser) -> Block:
    parser.parse_keyword("do")
    return parse_body(parser).detach_block(0)


def _print_arm(printer: Printer, head: str, arm: Region) -> None:
    printer.print_string(f"\n{head} do")
    print_body(printer, arm)


class Branching(HoldsRegions):
    """
    Runs the arm whose pattern a scrutinee matches, on the operation's inputs.

    An arm takes its pattern's holes and then the inputs. The holes are borrowed: they can be
    shared any number of times and are never consumed. One more arm than patterns is the `else`.
    Without it, a scrutinee that matches nothing fails.
    """

    inputs = var_operand_def(ValueType)
    outputs = var_result_def(ValueType)
    patterns = prop_def(PatternsAttr)
    scrutinee = region_def("single_block")
    arms = var_region_def("single_block")

    def __init__(
        self,
        inputs: Sequence[SSAValue],
        results: Sequence[Shape],
        scrutinee: Block,
        arms: Sequence[tuple[Pattern, Block]],
        otherwise: Block | None = None,
    ) -> None:
        blocks = [scrutinee, *(body for _, body in arms), *([otherwise] if otherwise else [])]
        Operation.__init__(
            self,
            operands=inputs,
            result_types=[value_type(shape) for shape in results],
            properties={"patterns": PatternsAttr(tuple(pattern for pattern, _ in arms))},
            regions=[Region(block) for block in blocks],
        )

    @property
    def consumed_by_scrutinee(self) -> int:
        """How many of the first inputs go to the scrutinee instead of the arms."""
        return len(self.scrutinee.block.args)

    @property
    def tested_shape(self) -> Shape:
        return shape_of(yielded(self.scrutinee)[0])

    @property
    def layouts(self) -> list[Layout]:
        shape = self.tested_shape
        return [layout_of(pattern, shape) for pattern in self.patterns.data]

    @property
    def otherwise(self) -> Block | None:
        return self.regions[-1].block if len(self.regions) > len(self.patterns.data) + 1 else None

    @property
    def is_exhaustive(self) -> bool:
        return self.otherwise is not None or covers(self.layouts, self.tested_shape)

    def borrowed_in(self, index: int) -> int:
        passed = len(self.operands) - self.consumed_by_scrutinee
        return len(self.regions[index].block.args) - passed if index else 0

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        inputs = parse_values(parser)
        results = [each.data for each in parse_result_types(parser)]
        parser.parse_keyword("on")
        scrutinee = parse_body(parser).detach_block(0)
        arms: list[tuple[Pattern, Block]] = []
        while parser.parse_optional_keyword("case"):
            arms.append((parse_pattern(parser), _parse_arm(parser)))
        otherwise = _parse_arm(parser) if parser.parse_optional_keyword("else") else None
        return cls(inputs, results, scrutinee, arms, otherwise)

    def print(self, printer: Printer) -> None:
        printer.print_operands(self.operands)
        print_result_types(printer, self.results)
        printer.print_string(" on")
        print_body(printer, self.scrutinee)
        heads = [*(f"case {spell(pattern)}" for pattern in self.patterns.data), "else"]
        for head, arm in zip(heads, self.arms, strict=False):
            _print_arm(printer, head, arm)

    def verify_(self) -> None:
        inputs, first = shapes_of(self.inputs), self.consumed_by_scrutinee
        self.verify_region(self.scrutinee, inputs[:first], None)
        if len(yielded(self.scrutinee)) != 1:
            refuse(self, "the scrutinee must yield one value")
        if len(self.arms) - len(self.patterns.data) not in (0, 1):
            refuse(self, "each arm but the else needs one pattern")
        layouts = self.verify_patterns(self.patterns.data, self.tested_shape)
        holes = [*(layout.hole_shapes for layout in layouts), list[Shape]()]
        for borrowed, arm in zip(holes, self.arms, strict=False):
            self.verify_region(arm, borrowed + inputs[first:], shapes_of(self.outputs))


@irdl_op_definition
class ControlOp(Branching):
    """
    Coherent branching: computes a scrutinee, runs the arm that it matches, and uncomputes it.

    The scrutinee takes no inputs and may discard; the arms are pure. All the regions may share
    values from outside that this operation does not consume. For each basis state of those values,
    each arm is weighted by the probability that the scrutinee matches it.
    """

    name = "rig.control"

    LENDS: ClassVar = True

    def may_discard_in(self, index: int) -> bool:
        return index == 0

    def verify_(self) -> None:
        if self.consumed_by_scrutinee:
            refuse(self, "the scrutinee of rig.control shares values, and takes none")
        super().verify_()


@irdl_op_definition
class MatchOp(Branching):
    """
    Measures a scrutinee, which takes the first inputs, and runs its arm on the rest.

    Every region may discard. From outside, they can share only borrowed values and those that a
    `rig.control` around this operation may share.
    """

    name = "rig.match"

    DISCARDS: ClassVar = True


@irdl_op_definition
class CatchOp(HoldsRegions):
    """
    Runs its body on the first inputs. If that fails, runs its handler on the rest instead.

    Whatever is left over is discarded. The regions share outside values as those of `rig.match` do.
    """

    name = "rig.catch"

    inputs = var_operand_def(ValueType)
    outputs = var_result_def(ValueType)
    body = region_def("single_block")
    handler = region_def("single_block")

    DISCARDS: ClassVar = True

    def __init__(self, inputs: Sequence[SSAValue], body: Block, handler: Block) -> None:
        regions = [Region(body), Region(handler)]
        result_types = [value.type for value in yielded(regions[0])]
        Operation.__init__(self, operands=inputs, result_types=result_types, regions=regions)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        inputs, body = parse_values(parser), _parse_arm(parser)
        parser.parse_keyword("else")
        return cls(inputs, body, _parse_arm(parser))

    def print(self, printer: Printer) -> None:
        printer.print_operands(self.operands)
        printer.print_string(" do")
        print_body(printer, self.body)
        _print_arm(printer, "else", self.handler)

    def verify_(self) -> None:
        inputs, first = shapes_of(self.inputs), len(self.body.block.args)
        self.verify_region(self.body, inputs[:first], shapes_of(self.outputs))
        self.verify_region(self.handler, inputs[first:], shapes_of(self.outputs))


@irdl_op_definition
class ReflectOp(HoldsRegions):
    """
    Puts a phase on the part of a value that passes a test.

    With T the operator of the pure region, this is 1 + (exp(i angle) - 1) T* T. The region runs,
    the phase is applied where it has not failed, and the region is undone.
    """

    name = "rig.reflect"

    value = operand_def(ValueType)
    result = result_def(ValueType)
    angle = prop_def(AngleAttr)
    test = region_def("single_block")

    def __init__(self, value: SSAValue, angle: Angle, test: Block) -> None:
        Operation.__init__(
            self,
            operands=[value],
            result_types=[value.type],
            properties={"angle": AngleAttr(angle)},
            regions=[Region(test)],
        )

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        with parser.in_parens():
            angle = parse_angle(parser)
        return cls(parse_value(parser), angle, _parse_arm(parser))

    def print(self, printer: Printer) -> None:
        printer.print_string(f"({format_angle(self.angle.data)})")
        print_values(printer, self.operands)
        printer.print_string(" do")
        print_body(printer, self.test)

    def verify_(self) -> None:
        self.verify_region(self.test, [shape_of(self.value)], None)
        if shape_of(self.value) is not shape_of(self.result):
            refuse(self, "rig.reflect gives the type that it takes")


@irdl_op_definition
class ConjugateOp(HoldsRegions):
    """
    Runs `compute` on the first inputs, then the action, and then `compute` backwards.

    The action takes what `compute` yields, and then the other inputs. It yields what is to be
    uncomputed, and then the other results. Both regions are pure. If `compute` never fails, a
    control around this operation is needed only on the action.
    """

    name = "rig.conjugate"

    inputs = var_operand_def(ValueType)
    outputs = var_result_def(ValueType)
    compute = region_def("single_block")
    action = region_def("single_block")

    def __init__(self, inputs: Sequence[SSAValue], compute: Block, action: Block) -> None:
        regions = [Region(compute), Region(action)]
        others = yielded(regions[1])[len(yielded(regions[0])) :]
        result_types = [value.type for value in (*compute.args, *others)]
        Operation.__init__(self, operands=inputs, result_types=result_types, regions=regions)

    @classmethod
    def parse(cls, parser: Parser) -> Self:
        inputs = parse_values(parser)
        parser.parse_keyword("by")
        return cls(inputs, parse_body(parser).detach_block(0), _parse_arm(parser))

    def print(self, printer: Printer) -> None:
        printer.print_operands(self.operands)
        printer.print_string(" by")
        print_body(printer, self.compute)
        printer.print_string("\ndo")
        print_body(printer, self.action)

    def verify_(self) -> None:
        inputs, outputs = shapes_of(self.inputs), shapes_of(self.outputs)
        first = len(self.compute.block.args)
        self.verify_region(self.compute, inputs[:first], None)
        middle = shapes_of(yielded(self.compute))
        self.verify_region(self.action, middle + inputs[first:], middle + outputs[first:])
        if outputs[:first] != inputs[:first]:
            refuse(self, "rig.conjugate gives back the types that its first region takes")
