"""From a checked syntax tree to the `spm` dialect."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import TypeVar

from xdsl.dialects.builtin import ModuleOp, StringAttr
from xdsl.ir import Block, Operation, SSAValue

from ...dialects.common import ENTRY, ORIGIN, locate
from ...dialects.rig.patterns import Pattern
from ...dialects.spm import ops
from ...dialects.spm.boxes import finite_shape
from ...dialects.spm.dialect import IsoOp
from ...dialects.spm.recursion import instances_in
from ...dialects.spm.syntax import IsoType, TermType
from ...dialects.spm.types import Signature
from ...dialects.spm.values import hole_types
from ...support.errors import CompileError
from ...support.source import Span
from ..base import Request, interchangeable
from .checker import Typing
from .core import (
    Clause,
    Clauses,
    Definition,
    File,
    Import,
    Inverse,
    IsoNode,
    Use,
    ValueNode,
    blamed_on,
    source_name,
    variables_in,
)

_Op = TypeVar("_Op", bound=Operation)


def _names(value: ValueNode) -> list[str]:
    return [variable.name for variable in variables_in(value)]


def _named(names: Sequence[str], values: Sequence[SSAValue]) -> dict[str, SSAValue]:
    for name, value in zip(names, values, strict=True):
        value.name_hint = re.sub(r"#.*|[^A-Za-z0-9]", "", name).lstrip("0123456789") or None
    return dict(zip(names, values, strict=True))


def _append(block: Block, op: _Op, span: Span) -> _Op:
    block.add_op(_at(span, op))
    return op


def _at(span: Span, op: _Op) -> _Op:
    if not span.file.is_library:
        locate(op, span)
    return op


class Builder:
    def __init__(self, request: Request, typing: Typing, entry: str) -> None:
        self._request, self._typing, self._entry = request, typing, entry
        self._circuits: dict[str, Operation] = {}
        self._definition = ""
        self._parameters: dict[str, SSAValue] = {}

    def build(self, file: File) -> tuple[ModuleOp, IsoOp]:
        """Checks every definition, and keeps those that the entry needs."""
        built = {name: self._define(each) for name, each in file.definitions.items()}
        module = ModuleOp([*self._circuits.values(), *built.values()])
        for name, definition in built.items():
            with blamed_on(file.definitions[name].caller):
                definition.verify_()
        pending: list[ops.Definition] = [built[self._entry]]
        needed = set[ops.Definition]()
        while pending:
            if (definition := pending.pop()) not in needed:
                needed.add(definition)
                pending += (instance.definition for instance in instances_in(definition))
        for name, definition in built.items():
            if definition not in needed:
                definition.detach()
                if name in self._circuits:
                    self._circuits[name].detach()
        return module, built[self._entry]

    def _symbol(self, name: str) -> str:
        if name == self._entry:
            return ENTRY
        return f"{name}.0" if name == ENTRY else name

    def _define(self, definition: Definition) -> IsoOp:
        parameters, signature = self._typing.headers[definition.name]
        body = Block(arg_types=[IsoType(each) for each in parameters.values()])
        self._definition, self._parameters = definition.name, _named([*parameters], body.args)
        body.add_op(ops.ReturnOp(self._iso(definition.body, body)))
        private = definition.name != self._entry
        bound = self._request.list_bound if signature.input.has_list and not private else None
        symbol = self._symbol(definition.name)
        op = IsoOp(symbol, signature, body, private=private, bound=bound)
        if symbol != (name := source_name(definition.name)):
            op.attributes[ORIGIN] = StringAttr(name)
        return _at(definition.span, op)

    def _iso(self, node: IsoNode, block: Block) -> SSAValue:
        signature = self._typing.signatures[node]
        match node:
            case Use(name) if name in self._parameters:
                return self._parameters[name]
            case Use(name, arguments):
                operands = [self._iso(argument, block) for argument in arguments]
                op = ops.InstanceOp(self._symbol(name), operands, signature, cutoff=node.is_cutoff)
            case Inverse(iso):
                op = ops.InverseOp(self._iso(iso, block))
            case Clauses(clauses):
                op = ops.ClausesOp(signature, [self._clause(c, signature) for c in clauses])
            case Import():
                op = ops.CircuitOp(self._import(node, signature), [], signature)
        return _append(block, op, node.span).iso

    def _clause(self, clause: Clause, signature: Signature) -> tuple[Pattern, Block]:
        left = clause.left.pattern
        block = Block(arg_types=[TermType(each) for each in hole_types(left, signature.input)])
        variables = _named(_names(clause.left), block.args)
        for let in clause.lets:
            iso, argument = self._iso(let.iso, block), _value(let.argument, variables)
            op = _append(block, ops.LetOp(let.result.pattern, iso, argument), let.span)
            variables |= _named(_names(let.result), op.defined)
        terms = [ops.Term(complex(a), _value(value, variables)) for a, value in clause.right]
        _append(block, ops.YieldOp(terms), clause.span)
        return left, block

    def _import(self, node: Import, signature: Signature) -> str:
        from ...dialects.gate.writer import build_function

        imported = self._request.importer(node.path, node.entry, node.span)
        if not imported.is_unitary:
            raise CompileError(
                node.span, "an iso must be unitary, but this operator may discard, fail or prepare"
            )
        shapes = imported.input_shape, imported.output_shape
        for verb, type_, shape in zip(("takes", "gives"), signature, shapes, strict=True):
            if not interchangeable(finite_shape(type_), shape):
                message = f"the imported operator {verb} {shape.text}, which is not {type_}"
                raise CompileError(node.span, message)
        symbol = f"{self._definition}.circuit"
        self._circuits[self._definition] = build_function(symbol, imported.circuit, private=True)
        return symbol


def _value(node: ValueNode, variables: Mapping[str, SSAValue]) -> ops.Value:
    return ops.Value(node.pattern, tuple(variables[name] for name in _names(node)))
