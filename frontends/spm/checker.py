"""
Resolves names, infers types and checks that variables are linear.

Coverage, unitarity and recursion are left to the dialect's verifier.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple, NoReturn

from ...dialects.spm.types import (
    BOOL,
    ONE,
    List,
    Plus,
    Signature,
    Times,
    Type,
    Variable,
    bind_variables,
    power,
    unfolded,
)
from ...support.errors import CompileError, Note, did_you_mean, located_at
from ...support.source import Span
from ..numbers import Literal, as_integer
from .core import (
    Clause,
    Clauses,
    Definition,
    File,
    Import,
    Inverse,
    IsoNode,
    SignatureNode,
    TypeNode,
    Use,
    ValueNode,
    blamed_on,
    source_name,
)
from .unification import Instantiation, Solution, Unknown, known, unify


class Header(NamedTuple):
    parameters: dict[str, Signature]
    signature: Signature


class Typing(NamedTuple):
    headers: dict[str, Header]
    signatures: dict[IsoNode, Signature]


def check(file: File) -> Typing:
    types = _TypeNames(file)
    for alias in file.aliases.values():
        with located_at(alias.span):
            types.named(alias.name, alias.span)
    typing = Typing({}, {})
    for definition in file.definitions.values():
        with blamed_on(definition.caller), located_at(definition.span):
            types.add_header(definition, typing)
    for definition in file.definitions.values():
        checker = _Checker(definition, typing)
        with blamed_on(definition.caller), located_at(definition.span):
            checker.run()
    return typing


class _TypeNames:
    def __init__(self, file: File) -> None:
        self._aliases = file.aliases
        self._resolved: dict[str, Type | None] = {} if "B" in file.aliases else {"B": BOOL}

    def add_header(self, definition: Definition, typing: Typing) -> None:
        parameters = {each.name: self._signature(each.signature) for each in definition.parameters}
        typing.headers[definition.name] = Header(parameters, self._signature(definition.signature))

    def named(self, name: str, span: Span) -> Type:
        if name not in self._resolved:
            if name not in self._aliases:
                hint = did_you_mean(name, ["B", *self._aliases])
                raise CompileError(span, f"there is no type {name}{hint}")
            self._resolved[name] = None
            self._resolved[name] = self._resolve(self._aliases[name].body, in_alias=True)
        if (found := self._resolved[name]) is None:
            raise CompileError(span, f"{name} is defined by itself; only lists are recursive")
        return found

    def _signature(self, node: SignatureNode) -> Signature:
        return Signature(*(self._resolve(side, in_alias=False) for side in node))

    def _resolve(self, node: TypeNode, *, in_alias: bool) -> Type:
        if node.kind == "^":
            assert isinstance(node.exponent, Literal)
            count = as_integer(node.exponent.value, node.span)
            return power(self._resolve(node.parts[0], in_alias=in_alias), count)
        if node.kind != "name":
            constructor = {"1": type(ONE), "+": Plus, "*": Times, "list": List}[node.kind]
            return constructor(*[self._resolve(part, in_alias=in_alias) for part in node.parts])
        if node.span.file.is_library and node.name == "B":
            return BOOL
        if node.name[0].isupper():
            return self.named(node.name, node.span)
        if in_alias:
            raise CompileError(node.span, f"a named type cannot hold the variable {node.name}")
        return Variable(node.name)


def check_value(
    value: ValueNode, expected: Type, variable: Callable[[ValueNode, Type], None]
) -> None:
    """Hands each variable, from left to right, to `variable` with the type of its place."""
    if value.kind == "name":
        return variable(value, expected)
    form, parts = _form(value, known(expected))
    if not unify((form, expected)):
        raise CompileError(value.span, f"expected a value of type {Solution()[expected]} here")
    for part, type_ in zip(value.parts, parts, strict=True):
        check_value(part, type_, variable)


def _form(value: ValueNode, expected: Type) -> tuple[Type, Iterable[Type]]:
    """The type that the constructor makes, and those of its parts."""
    match value.kind:
        case "pair":
            pair = expected if isinstance(expected, Times) else Times(Unknown(), Unknown())
            return pair, pair.parts
        case "inl" | "inr":
            either = unfolded(expected)
            either = either if isinstance(either, Plus) else Plus(Unknown(), Unknown())
            return either, [either.parts[value.kind == "inr"]]
        case "[]" | "::":
            lists = expected if isinstance(expected, List) else List(Unknown())
            return lists, [lists.element, lists] if value.parts else []
        case _:
            return ONE if value.kind == "()" else BOOL, []


class _Variables:
    """Those of one clause. Each must be used once."""

    def __init__(self) -> None:
        self._live: dict[str, tuple[Type, Span]] = {}
        self._used: dict[str, Span] = {}

    def bind(self, variable: ValueNode, type_: Type) -> None:
        if earlier := self._live.get(variable.name):
            message = f"{variable.span.text} is bound again before it is used; variables are linear"
            raise CompileError(variable.span, message, [Note(earlier[1], "first bound here")])
        self._live[variable.name] = type_, variable.span

    def use(self, variable: ValueNode, expected: Type) -> None:
        name = variable.name
        if name not in self._live:
            self._refuse_missing(variable)
        found, _ = self._live.pop(name)
        self._used[name] = variable.span
        if not unify((found, expected)):
            name, types = variable.span.text, Solution()
            message = f"{name} has type {types[found]}, but {types[expected]} is needed here"
            raise CompileError(variable.span, message)

    def use_all(self, value: ValueNode, expected: Type) -> None:
        """Each value of a sum does, so they stay live."""
        live = dict(self._live)
        check_value(value, expected, self.use)
        for _, span in self._live.values():
            message = (
                f"{span.text} is not used in this value; each variable must be used exactly once"
            )
            raise CompileError(value.span, message, [Note(span, "bound here")])
        self._live = live

    def _refuse_missing(self, variable: ValueNode) -> NoReturn:
        name = variable.span.text
        if first := self._used.get(variable.name):
            message = f"{name} is used twice; each variable must be used exactly once"
            raise CompileError(variable.span, message, [Note(first, "first used here")])
        hint = did_you_mean(name, [span.text for _, span in self._live.values()])
        raise CompileError(variable.span, f"this clause has no variable {name}{hint}")


class _Checker:
    def __init__(self, definition: Definition, typing: Typing) -> None:
        self._definition, self._typing = definition, typing
        self._header = typing.headers[definition.name]
        self._signatures: dict[IsoNode, Signature] = {}

    def run(self) -> None:
        self._iso(self._definition.body, self._header.signature)
        types = Solution(final=True)
        for node, signature in self._signatures.items():
            self._typing.signatures[node] = signature.map(types.__getitem__)

    def _iso(self, node: IsoNode, expected: Signature) -> None:
        self._signatures[node] = expected
        match node:
            case Inverse(iso):
                self._iso(iso, expected.inverse)
            case Clauses(clauses):
                for clause in clauses:
                    self._clause(clause, expected)
            case Use():
                self._use(node, expected)
            case Import():
                if any(side.has_list or side.has_variable for side in expected):
                    raise CompileError(
                        self._definition.span, "an imported iso's type has no lists or variables"
                    )

    def _use(self, node: Use, expected: Signature) -> None:
        (parameters, found), name = self._look_up(node, expected), source_name(node.name)
        if len(parameters) != len(node.arguments):
            count = {0: "no isos", 1: "1 iso"}.get(len(parameters), f"{len(parameters)} isos")
            raise CompileError(
                node.span, f"{name} takes {count}, but is given {len(node.arguments)}"
            )
        if not unify(*zip(found, expected, strict=True)):
            found, expected = (each.map(Solution().__getitem__) for each in (found, expected))
            if node.name in self._typing.headers and node.name not in self._header.parameters:
                found = self._typing.headers[node.name].signature
            raise CompileError(node.span, f"{name} has type {found}, but {expected} is needed here")
        for argument, signature in zip(node.arguments, parameters, strict=True):
            self._iso(argument, signature)

    def _look_up(self, node: Use, expected: Signature) -> tuple[list[Signature], Signature]:
        if parameter := self._header.parameters.get(node.name):
            return [], parameter
        header = self._typing.headers[node.name]
        # Matching settles a power at once, where an unknown would have to be copied n times.
        given: dict[Type, Type] = {}
        sides = zip(header.signature, map(known, expected), strict=True)
        fits = all(side.has_unknown or bind_variables(own, side, given) for own, side in sides)
        fresh = Instantiation(given if fits else {}).__getitem__
        return [each.map(fresh) for each in header.parameters.values()], header.signature.map(fresh)

    def _clause(self, clause: Clause, signature: Signature) -> None:
        variables = _Variables()
        check_value(clause.left, signature.input, variables.bind)
        for let in clause.lets:
            _require_product(let.result)
            _require_product(let.argument)
            called = Signature(Unknown(), Unknown())
            check_value(let.argument, called.input, variables.use)
            self._iso(let.iso, called)
            check_value(let.result, Solution()[called.output], variables.bind)
        for _, value in clause.right:
            variables.use_all(value, signature.output)


def _require_product(value: ValueNode) -> None:
    if value.kind not in ("name", "()", "pair"):
        raise CompileError(
            value.span,
            "an applied iso takes and gives only variables and tuples of them: "
            "any other pattern would miss some values in one direction",
        )
    for part in value.parts:
        _require_product(part)
