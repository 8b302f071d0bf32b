"""One instance of a definition for each distinct use."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.ir import Operation

from ...dialects.qunity import rules, terms
from ...dialects.qunity.equality import fingerprint
from ...support.errors import CompileError
from ...support.limits import Limit
from ...support.shapes import VOID
from ...support.source import Span
from ..base import Importer, interchangeable
from .evaluation import Evaluator, indices_of
from .inference import Inference
from .library import is_private
from .names import Names
from .omitted import Matcher
from .repetition import counter_of, with_loops
from .syntax import Declaration, Node, given_arguments, sigil_of
from .types import UNIT_TYPE, Type, Variant, shape_of, spell
from .values import (
    Closed,
    Family,
    Open,
    Operator,
    Parameters,
    Value,
    is_numeric,
    key_of,
    may_be_open,
    spell_value,
)

_LONGEST_NAME = 80


class Elaborator(Evaluator):
    def __init__(self, names: Names, importer: Importer) -> None:
        super().__init__(names)
        self.imports: list[Operation] = []
        """The gate functions of the imports that are used."""
        self._importer, self._matcher = importer, Matcher(self)
        self._instances: dict[tuple[object, ...], Value | None] = {}
        """None marks an instance that is being elaborated."""
        self._arguments: dict[tuple[object, ...], Value] = {}
        self._counters: dict[Span, tuple[str, int] | None] = {}
        self._most_instances = Limit.INSTANCES.most

    def inference(self, parameters: Parameters) -> Inference:
        return Inference(self, self._matcher, parameters)

    def named(self, use: Node, parameters: Parameters, inferred: Parameters | None = None) -> Value:
        name = use.text
        if name in parameters:
            return self._indexed(parameters[name], use, parameters)
        declaration = self.names.lookup(use, parameters)
        if name[0] == "#" and (extra := len(use.parts) - len(declaration.parameters)):
            if extra < 0:
                lacking = [each.name for each in declaration.parameters[extra:]]
                return self.family(_awaiting(use, lacking, parameters))
            whole = self.named(use._replace(parts=use.parts[:-extra]), parameters)
            return self._indexed(whole, use._replace(parts=use.parts[-extra:]), parameters)
        arguments = self._bind(declaration, use, parameters, inferred or {})
        instance = self._instance(declaration, arguments, use)
        if name == declaration.name:
            return instance
        assert isinstance(instance, Variant)
        key = instance, name
        if key not in self._arguments:
            self._arguments[key] = _constructor(instance, name, use.span)
        return self._arguments[key]

    def _indexed(self, value: Value, use: Node, outer: Parameters) -> Value:
        if isinstance(value, Family) and value.types:
            inner = self.arguments_of(value, use, use.parts, outer)
            key = value, *key_of(inner[index] for index in value.indices)
            if key not in self._arguments:
                with self.inside(use, use.text):
                    self._arguments[key] = self._argument(value.body, inner, value.types)
            return self._arguments[key]
        if not use.parts:
            return value
        if isinstance(value, Type | Closed | Open | Operator):
            raise CompileError(use.span, f"the parameter {use.text} takes no arguments in braces")
        return self.subscripted(value, use, outer)

    def _bind(
        self, declaration: Declaration, use: Node, outer: Parameters, inferred: Parameters
    ) -> Parameters:
        expected, given = declaration.parameters, given_arguments(declaration, use)
        if len(use.parts) > len(expected) or len(given | inferred) < len(expected):
            listed = ", ".join(parameter.name for parameter in expected)
            takes = f"the arguments {{{listed}}}" if expected else "no arguments in braces"
            count = max(len(use.parts) * (len(use.parts) > len(expected)), len(given)) or "none"
            raise CompileError(use.span, f"{use.text} takes {takes}, but is given {count}")
        bound: Parameters = {}
        # Signatures may mention types and numbers that come after them.
        for name, _, signature, _ in expected:
            if not signature:
                evaluate = self.numeric if name[0] == "#" else self.type
                bound[name] = inferred[name] if name in inferred else evaluate(given[name], outer)
        for name, _, signature, indices in expected:
            if signature:
                try:
                    types = [self.type(each, bound) for each in signature]
                except CompileError as error:
                    error.called_from(use.span, use.text)
                    raise
                if indices:
                    bound[name] = self._family(given[name], outer, types, indices)
                else:
                    bound[name] = self._argument(given[name], outer, types)
        return bound

    def _family(self, node: Node, outer: Parameters, types: Sequence[Type], count: int) -> Family:
        node = self.chosen(node, outer)
        if node.kind == "lambda" and len(indices := indices_of(node)) == count:
            return self.family(Family(indices, node.parts[1], outer, types))
        if node.kind != "name" or node.text[0] not in "$@":
            takes = f"{count} number{'s' * (count > 1)}"
            message = f"expected a name that still takes {takes}, or a lambda of {takes}"
            raise CompileError(node.span, f"{message}, as in lambda #i -> @f{{#i}}")
        passed = outer.get(node.text)
        if isinstance(passed, Family) and not node.parts and passed.types == types:
            return passed
        return self.family(_awaiting(node, [f"#{k}" for k in range(count)], outer, types))

    def _argument(self, node: Node, outer: Parameters, types: Sequence[Type]) -> Value:
        node, inference = self.chosen(node, outer), self.inference(outer)
        if node.kind == "name" and not is_numeric(node):
            return inference.closed_name(node, types)
        label = terms.Label("argument", None, node.span)
        if len(types) == 2:
            term = terms.Function(label, inference.closed_program(node, *types))
            value = Operator([term], types[0], types[1], "...")
        elif may_be_open(node, outer):
            return Open(node, outer, types[0])
        else:
            term = terms.Constant(label, inference.closed_expression(node, types[0]))
            value = Closed(term, types[0], "...")
        # Equal arguments must lead to the same instances, or recursion would branch.
        return self._arguments.setdefault((fingerprint(term), *types), value)

    def _instance(self, declaration: Declaration, arguments: Parameters, use: Node) -> Value:
        key = declaration.span, *key_of(arguments.values())
        found = self._instances.get(key)
        if found is not None:
            return found
        name = _instance_name(declaration, arguments)
        if key in self._instances:
            raise CompileError(use.span, f"endless recursion: {name} is defined in terms of itself")
        if len(self._instances) >= self._most_instances:
            raise Limit.INSTANCES.exceeded(use.span)
        self._instances[key] = None
        try:
            with self.inside(use, name):
                found = self._elaborate(declaration, arguments, name)
        finally:
            del self._instances[key]
        self._instances[key] = found
        return found

    def _elaborate(self, declaration: Declaration, arguments: Parameters, name: str) -> Value:
        body, sigil = declaration.body, sigil_of(declaration.name)
        if body is None:
            arms = [
                (each.name, self.type(each.payload, arguments) if each.payload else UNIT_TYPE)
                for each in declaration.constructors
            ]
            self.variants[variant := Variant(name, arms)] = declaration, arguments
            return variant
        if sigil == "#":
            value = self.names.defined.get(declaration.span)
            return self.numeric(body, arguments) if value is None else value
        if sigil == "'":
            type_ = self.type(body, arguments)
            type_.name = type_.name or name
            return type_
        types = [self.type(each, arguments) for each in declaration.signature]
        is_helper = declaration.span.file.is_library and is_private(declaration.name)
        origin = None if is_helper else declaration.name
        label = terms.Label(name.removeprefix("@"), origin, declaration.span)
        is_open = any(isinstance(value, Open) for value in arguments.values())
        if declaration.span not in self._counters:
            self._counters[declaration.span] = counter_of(declaration)
        if not is_open and (counter := self._counters[declaration.span]):
            body, arguments = with_loops(declaration, counter, arguments, self)
        inference, is_isometry = self.inference(arguments), declaration.is_isometry
        if sigil == "$":
            if is_open:
                return Open(body, arguments, types[0])
            expression = inference.closed_expression(body, types[0])
            term = terms.Constant(label, expression, is_isometry=is_isometry)
            return Closed(term, types[0], name)
        source, target = types
        if body.kind == "import":
            program = self._import(body, source, target)
        else:
            program = inference.closed_program(body, source, target)
        function = terms.Function(label, program, is_isometry=is_isometry)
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


def _awaiting(
    use: Node, names: Sequence[str], parameters: Parameters, types: Sequence[Type] = ()
) -> Family:
    """The use as a function of its last arguments, whose names cannot hide any that it has."""
    indices = [f"{name} " for name in names]
    parts = [*use.parts, *(Node("name", use.span, (), index) for index in indices)]
    return Family(indices, use._replace(parts=parts), parameters, types)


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
