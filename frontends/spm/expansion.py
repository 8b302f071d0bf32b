"""From a file to the paper's core: each definition becomes one for each list of numbers it gets."""

from __future__ import annotations

from collections import deque
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from ...dialects.names import Names
from ...support.errors import CompileError, did_you_mean
from ...support.limits import Limit
from ...support.reals import Real, format_real
from ...support.source import SourceFile
from ..defines import Defines
from ..numbers import Choice, Constants, Literal, Node, as_integer, as_size
from . import core, syntax
from .amplitudes import Numbers
from .parser import Parser
from .stages import staged
from .sums import Budget, Row, Sums


@cache
def _prelude() -> dict[str, syntax.Definition]:
    """Read only once a file uses a name that it does not define."""
    path = Path(__file__).with_name("prelude.spm")
    source = SourceFile(path.name, path.read_text(encoding="utf-8"), is_library=True)
    return Parser(source).declarations().definitions


@dataclass(eq=False)
class _Instance:
    definition: syntax.Definition | None
    """None at the top level."""
    symbol: str
    numbers: Numbers
    caller: core.Caller | None = None
    depth: int = 0
    elements: int = 0
    """How many times the definition has called itself on a tail, with other numbers."""


class Expander:
    """`longest` is how far recursion on lists is unfolded where its numbers keep changing."""

    def __init__(self, file: syntax.File, defines: Defines, longest: int) -> None:
        self._file, self._longest = file, longest
        bodies = {name: constant.body for name, constant in file.constants.items()}
        self._constants = Constants(bodies, defines, lambda body: self._top.numbers.real(body))
        self._top = _Instance(None, "", Numbers(self._constants, {}))
        self._symbols = Names(name for name, d in file.definitions.items() if not d.takes_numbers)
        self._instances: dict[tuple[object, ...], _Instance] = {}
        self._pending = deque[_Instance]()
        self._budget = Budget()

    def expand(self, entry: syntax.Use) -> tuple[core.File, str | None]:
        """All that can be checked without numbers, what that uses, and the entry's name if any."""
        self._constants.check()
        file = core.File()
        for alias in self._file.aliases.values():
            file.aliases[alias.name] = alias._replace(body=_type(alias.body, self._top.numbers))
        for definition in self._file.definitions.values():
            if not definition.takes_numbers:
                self._use(syntax.Use(definition.span, definition.name), self._top)
        name = None
        if entry.name in self._file.definitions or entry.name in _prelude():
            main = self._use(entry, self._top)
            if main.arguments:
                raise CompileError(entry.span, "the entry takes no isos; apply it in a new iso")
            name = main.name
        while self._pending:
            instance = self._pending.popleft()
            with core.blamed_on(instance.caller):
                file.definitions[instance.symbol] = self._definition(instance)
        return file, name

    def _definition(self, instance: _Instance) -> core.Definition:
        written, numbers = instance.definition, instance.numbers
        assert written is not None
        parameters = [
            core.Parameter(each.name, _signature(each.sort, numbers), each.span)
            for each in written.parameters
            if not isinstance(each.sort, str)
        ]
        signature, body = _signature(written.signature, numbers), self._iso(written.body, instance)
        return core.Definition(
            instance.symbol, parameters, signature, body, written.span, instance.caller
        )

    def _iso(self, node: Node, within: _Instance, *, on_tail: bool = False) -> core.IsoNode:
        match node:
            case syntax.Use():
                return self._use(node, within, on_tail=on_tail)
            case syntax.Inverse():
                return core.Inverse(self._iso(node.iso, within), node.span)
            case Choice(condition=condition):
                holds = condition.holds(
                    *map(within.numbers.real, (condition.left, condition.right))
                )
                return self._iso(node.then if holds else node.otherwise, within, on_tail=on_tail)
            case syntax.Clauses():
                return staged([self._row(clause, within) for clause in node.clauses], node.span)
            case syntax.Import():
                return core.Import(node.path, node.entry, node.span)
            case _:
                raise CompileError(node.span, "an iso is needed here, not a number")

    def _row(self, clause: syntax.Clause, within: _Instance) -> Row:
        tails = set[str]()

        def expand_iso(iso: Node, argument: core.ValueNode) -> core.IsoNode:
            on_tail = any(each.name in tails for each in core.variables_in(argument))
            return self._iso(iso, within, on_tail=on_tail)

        sums = Sums(within.numbers, self._budget, expand_iso)
        left = sums.plain(clause.left)
        for part in core.parts_of(left):
            if part.kind == "::":
                tails.add(part.parts[1].name)
        return sums.row(left, clause.right, clause.span)

    def _use(self, node: syntax.Use, within: _Instance, *, on_tail: bool = False) -> core.Use:
        definition = self._look_up(node, within)
        isos, values = node.arguments, dict[str, Real]()
        if definition and definition.takes_numbers:
            isos, values = _sorted_arguments(node, definition, within.numbers)
        arguments = tuple(self._iso(each, within) for each in isos)
        if definition is None:
            return core.Use(node.name, arguments, node.span)
        elements = 0
        if definition is within.definition:
            elements = within.elements + (on_tail and values != within.numbers.parameters)
        if elements > self._longest:
            return core.Use(within.symbol, arguments, node.span, is_cutoff=True)
        key = definition, elements, *values.values()
        if key not in self._instances:
            self._instances[key] = self._instance(definition, values, node, within)
            self._instances[key].elements = elements
        return core.Use(self._instances[key].symbol, arguments, node.span)

    def _look_up(self, node: syntax.Use, within: _Instance) -> syntax.Definition | None:
        """None for a parameter."""
        parameters = within.definition.parameters if within.definition else []
        isos = [each.name for each in parameters if not isinstance(each.sort, str)]
        if node.name in isos:
            return None
        own = None if node.span.file.is_library else self._file.definitions.get(node.name)
        if definition := own or _prelude().get(node.name):
            return definition
        if within.numbers.has(node.name):
            raise CompileError(node.span, "an iso is needed here, not a number")
        hint = did_you_mean(node.name, [*isos, *self._file.definitions, *_prelude()])
        raise CompileError(node.span, f"there is no iso {node.name}{hint}")

    def _instance(
        self, definition: syntax.Definition, values: dict[str, Real], use: Node, within: _Instance
    ) -> _Instance:
        name, is_library = definition.name, definition.span.file.is_library
        instance = _Instance(
            definition, name, Numbers(None if is_library else self._constants, values)
        )
        if values or is_library:
            Limit.INSTANCES.check(len(self._instances), use.span)
            Limit.NESTING.check(within.depth, use.span)
            shown = " ".join([name, *map(format_real, values.values())])
            instance.symbol, instance.depth = self._symbols.fresh(name), within.depth + 1
            instance.caller = core.Caller(shown, use.span, within.caller)
        self._pending.append(instance)
        return instance


def _sorted_arguments(
    node: syntax.Use, definition: syntax.Definition, numbers: Numbers
) -> tuple[tuple[Node, ...], dict[str, Real]]:
    """The isos, and the numbers by name."""
    if len(node.arguments) != len(definition.parameters):
        wanted = " ".join(each.name for each in definition.parameters)
        message = f"{node.name} takes the arguments `{wanted}`, but is given {len(node.arguments)}"
        raise CompileError(node.span, message)
    isos: list[Node] = []
    values: dict[str, Real] = {}
    for parameter, argument in zip(definition.parameters, node.arguments, strict=True):
        if not isinstance(parameter.sort, str):
            isos.append(argument)
            continue
        # `(inv f) x` inverts all its arguments, before it is known which are numbers.
        while isinstance(argument, syntax.Inverse) and argument.span == argument.iso.span:
            argument = argument.iso
        value = numbers.real(argument)
        values[parameter.name] = (
            as_integer(value, argument.span) if parameter.sort == "int" else value
        )
    return tuple(isos), values


def _signature(node: core.SignatureNode, numbers: Numbers) -> core.SignatureNode:
    return core.SignatureNode(_type(node.input, numbers), _type(node.output, numbers))


def _type(node: core.TypeNode, numbers: Numbers) -> core.TypeNode:
    if not node.parts:
        return node
    exponent = node.exponent
    if exponent:
        exponent = Literal(exponent.span, as_size(numbers.real(exponent), exponent.span))
    parts = tuple(_type(part, numbers) for part in node.parts)
    return replace(node, parts=parts, exponent=exponent)
