"""Compile-time evaluation: numbers, types, and one instance of a definition for each use."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable

from xdsl.ir import Operation

from ...dialects.qunity import rules, terms
from ...dialects.qunity.equality import fingerprint
from ...support import reals
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.reals import Real
from ...support.shapes import VOID
from ...support.source import Span
from ..base import Importer, interchangeable
from .inference import Inference
from .names import Names, is_private
from .syntax import SORTS, Declaration, Node, sigil_of
from .types import UNIT_TYPE, VOID_TYPE, PairType, Type, Variant, shape_of, spell
from .values import Closed, Open, Operator, Parameters, Value, spell_value, wrong_sort

_LONGEST_NAME = 80

_COMPARISONS: dict[str, Callable[[int, int], bool]] = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


class Elaborator:
    def __init__(self, names: Names, importer: Importer) -> None:
        self.imports: list[Operation] = []
        """The gate functions of the imports that are used."""
        self._names, self._importer = names, importer
        self._instances: dict[tuple[object, ...], Value | None] = {}
        """None marks an instance that is being elaborated."""
        self._arguments: dict[tuple[object, ...], Value] = {}
        self._pairs: dict[tuple[Type, Type], Type] = {}
        self._levels_left, self._most_instances = Limit.NESTING.most, Limit.INSTANCES.most

    def chosen(self, node: Node, parameters: Parameters) -> Node:
        """The branch that an `if` takes."""
        while node.kind == "if":
            node = node.parts[1 if self._holds(node.parts[0], parameters) else 2]
        if node.kind == "refuse":
            raise CompileError(node.span, node.text)
        return node

    def _holds(self, node: Node, parameters: Parameters) -> bool:
        node = self.chosen(node, parameters)
        if node.kind in _COMPARISONS:
            left, right = self.real(node.parts[0], parameters), self.real(node.parts[1], parameters)
            return _COMPARISONS[node.kind](reals.compare(left, right, node.span), 0)
        if node.kind not in ("!", "&&", "||"):
            raise wrong_sort(node, "a condition on numbers, which is decided at compile time")
        first = self._holds(node.parts[0], parameters)
        if node.kind == "!":
            return not first
        return first if first == (node.kind == "||") else self._holds(node.parts[1], parameters)

    def real(self, node: Node, parameters: Parameters) -> Real:
        kind, span, parts, text = node = self.chosen(node, parameters)
        match kind:
            case "number":
                is_small = len(text) < 10 and text.isdigit()
                return int(text) if is_small else reals.parse_number(text, span)
            case "name" if text[0] == "#":
                value = self.named(node, parameters)
                assert not isinstance(value, Type | Closed | Open | Operator)
                return value
            case "+" | "-" | "*" | "/" | "%" | "^":
                left, right = self.real(parts[0], parameters), self.real(parts[1], parameters)
                return reals.calculate(kind, left, right, span)
            case "negate":
                return reals.calculate("-", 0, self.real(parts[0], parameters), span)
            case "pi" | "euler":
                return reals.PI if kind == "pi" else math.e
            case _ if kind in reals.FUNCTIONS:
                return reals.call_function(kind, self.real(parts[0], parameters), span)
            case _:
                raise wrong_sort(node, SORTS["#"])

    def type(self, node: Node, parameters: Parameters) -> Type:
        node = self.chosen(node, parameters)
        match node.kind:
            case "name" if sigil_of(node.text) == "'":
                value = self.named(node, parameters)
                assert isinstance(value, Type)
                return value
            case "*":
                parts = self.type(node.parts[0], parameters), self.type(node.parts[1], parameters)
                if parts not in self._pairs:
                    self._pairs[parts] = PairType(*parts)
                return self._pairs[parts]
            case "Unit" | "Void":
                return UNIT_TYPE if node.kind == "Unit" else VOID_TYPE
            case _:
                raise wrong_sort(node, SORTS["'"])

    def named(self, use: Node, parameters: Parameters) -> Value:
        """Its sort is the one that its sigil says."""
        name = use.text
        if name in parameters:
            if use.parts:
                raise CompileError(use.span, f"the parameter {name} takes no arguments in braces")
            return parameters[name]
        declaration = self._names.lookup(use, parameters)
        arguments = self._bind(declaration, use, parameters)
        instance = self._instance(declaration, arguments, use)
        if name == declaration.name:
            return instance
        assert isinstance(instance, Variant)
        key = instance, name
        if key not in self._arguments:
            self._arguments[key] = _constructor(instance, name, use.span)
        return self._arguments[key]

    def _bind(self, declaration: Declaration, use: Node, outer: Parameters) -> Parameters:
        expected = declaration.parameters
        if len(expected) != len(use.parts):
            listed = ", ".join(parameter.name for parameter in expected)
            takes = f"the arguments {{{listed}}}" if expected else "no arguments in braces"
            given = len(use.parts) or "none"
            raise CompileError(use.span, f"{use.text} takes {takes}, but is given {given}")
        bound: Parameters = {}
        pairs = list(zip(expected, use.parts, strict=True))
        # Signatures may mention types and numbers that come after them.
        for parameter, node in pairs:
            if not parameter.signature:
                evaluate = self.real if parameter.name[0] == "#" else self.type
                bound[parameter.name] = evaluate(node, outer)
        for parameter, node in pairs:
            if parameter.signature:
                try:
                    types = [self.type(each, bound) for each in parameter.signature]
                except CompileError as error:
                    error.called_from(use.span, use.text)
                    raise
                bound[parameter.name] = self._argument(self.chosen(node, outer), outer, types)
        return bound

    def _argument(self, node: Node, outer: Parameters, types: list[Type]) -> Value:
        inference = Inference(self, outer)
        if node.kind == "name":
            return inference.check_name(node, types)
        label = terms.Label("argument", None, node.span)
        if len(types) == 2:
            term = terms.Function(label, inference.closed_program(node, *types))
            value = Operator([term], types[0], types[1], "...")
        elif _may_be_open(node, outer):
            return Open(node, outer, types[0])
        else:
            term = terms.Constant(label, inference.closed_expression(node, types[0]))
            value = Closed(term, types[0], "...")
        # Equal arguments must lead to the same instances, or recursion would branch.
        return self._arguments.setdefault((fingerprint(term), *types), value)

    def _instance(self, declaration: Declaration, arguments: Parameters, use: Node) -> Value:
        # A float is not the exact number that it equals.
        values = [(value,) if type(value) is float else value for value in arguments.values()]
        key = declaration.span, *values
        found = self._instances.get(key)
        if found is not None:
            return found
        name = _instance_name(declaration, arguments)
        if key in self._instances:
            raise CompileError(use.span, f"endless recursion: {name} is defined in terms of itself")
        if not self._levels_left:
            limit = Limit.NESTING.exceeded().message
            raise CompileError(use.span, f"the recursion of {use.text} seems endless: {limit}")
        if len(self._instances) >= self._most_instances:
            raise Limit.INSTANCES.exceeded(use.span)
        self._instances[key] = None
        self._levels_left -= 1
        try:
            found = self._instances[key] = self._elaborate(declaration, arguments, name)
        except CompileError as error:
            del self._instances[key]
            error.called_from(use.span, name)
            # A traceback through thousands of instances would cost more than they did.
            raise error.with_traceback(None) from None
        finally:
            self._levels_left += 1
        return found

    def _elaborate(self, declaration: Declaration, arguments: Parameters, name: str) -> Value:
        body, sigil = declaration.body, sigil_of(declaration.name)
        if body is None:
            arms = [
                (each.name, self.type(each.payload, arguments) if each.payload else UNIT_TYPE)
                for each in declaration.constructors
            ]
            return Variant(name, arms)
        if sigil == "#":
            return self.real(body, arguments)
        if sigil == "'":
            type_ = self.type(body, arguments)
            type_.name = type_.name or name
            return type_
        types = [self.type(each, arguments) for each in declaration.signature]
        is_helper = declaration.span.file.is_library and is_private(declaration.name)
        origin = None if is_helper else declaration.name
        label = terms.Label(name.removeprefix("@"), origin, declaration.span)
        inference = Inference(self, arguments)
        if sigil == "$":
            if any(isinstance(value, Open) for value in arguments.values()):
                return Open(body, arguments, types[0])
            term = terms.Constant(label, inference.closed_expression(body, types[0]))
            return Closed(term, types[0], name)
        source, target = types
        if body.kind == "import":
            program = self._import(body, source, target)
        else:
            program = inference.closed_program(body, source, target)
        function = terms.Function(label, program, is_isometry=declaration.is_isometry)
        return Operator([function], source, target, name)

    def _import(self, node: Node, source: Type, target: Type) -> terms.Program:
        from ...dialects.gate.writer import build_function
        from ...dialects.qunity.imports import measures

        found = self._importer(node.text, node.parts[0].text if node.parts else None, node.span)
        for verb, ours, theirs in (
            ("takes", source, found.input_shape),
            ("gives", target, found.output_shape),
        ):
            if not interchangeable(shape_of(ours), theirs):
                message = f"the imported program {verb} {theirs.text}, which is not {spell(ours)}"
                raise CompileError(node.span, message)
        if measures(found.circuit):
            message = "the imported program measures or resets, which a Qunity program cannot"
            raise CompileError(node.span, message)
        symbol = f"import.{len(self.imports)}"
        self.imports.append(build_function(symbol, found.circuit, private=True))
        shapes = shape_of(source), shape_of(target)
        return terms.Imported(symbol, *shapes, is_pure=found.is_pure, is_unitary=found.is_unitary)


def _instance_name(declaration: Declaration, arguments: Parameters) -> str:
    listed = ", ".join([spell_value(arguments[each.name]) for each in declaration.parameters])
    if len(listed) > _LONGEST_NAME:
        listed = listed[:_LONGEST_NAME] + "..."
    return f"{declaration.name}{{{listed}}}" if listed else declaration.name


def _may_be_open(node: Node, parameters: Parameters) -> bool:
    if node.kind == "variable" or isinstance(parameters.get(node.text), Open):
        return True
    is_program = node.kind in ("lambda", "pmatch", "rphase") or node.text.startswith("@")
    return not is_program and any(_may_be_open(part, parameters) for part in node.parts)


def _constructor(variant: Variant, name: str, span: Span) -> Value:
    index, payload = next((i, arm[1]) for i, arm in enumerate(variant.arms) if arm[0] == name)
    if index >= len(variant.tails):
        nothing = terms.Variable("nothing", VOID, 0, is_classical=False)
        absurd = rules.control(nothing, [], None, shape_of(variant), span)
        vanished = rules.abstraction(terms.Clause([nothing], nothing, absurd, span, span))
        return Operator([vanished], payload, variant, name)
    steps: list[terms.Program] = [terms.Inject(*step) for step in reversed(variant.tags(index))]
    if name[0] == "@":
        return Operator(steps, payload, variant, name)
    term: terms.Expr = terms.Unit()
    for step in steps:
        term = terms.Apply(step, term)
    return Closed(term, variant, name)
