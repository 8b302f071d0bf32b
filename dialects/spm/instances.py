"""Closed isos: what remains of a program once parameters, type variables and `inv` are resolved."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from xdsl.ir import SSAValue

from ...support.limits import Limit
from ..common import span_of
from .matrix import Row, blocks_of
from .ops import CircuitOp, ClausesOp, Definition, InstanceOp, InverseOp, LetOp, Value
from .syntax import signature_of
from .types import ONE, Signature, Type, Variable, substitute
from .verifier import bind_instance


class _Types(dict[Type, Type]):
    def close(self, type_: Type) -> Type:
        """A variable that nothing constrains may be any type, and is taken as `1`."""
        pending, seen = [type_], set[Type]()
        while pending:
            part = pending.pop()
            if isinstance(part, Variable):
                self.setdefault(part, ONE)
            elif part.has_variable and part not in seen:
                seen.add(part)
                pending += part.parts[part.exponent > 1 :]
        return substitute(type_, self)


@dataclass(eq=False)
class Scope:
    """One instantiation of a definition."""

    definition: Definition
    types: _Types
    isos: dict[SSAValue, Instance]


@dataclass(frozen=True)
class Instance:
    op: ClausesOp | CircuitOp
    scope: Scope
    inverted: bool
    signature: Signature = field(compare=False)

    @property
    def inverse(self) -> Instance:
        return Instance(self.op, self.scope, not self.inverted, self.signature.inverse)


class Call(NamedTuple):
    """A let, in the direction in which it runs."""

    let: LetOp
    callee: Instance
    argument: Value
    result: Value


class Instances:
    """Makes each distinct instance once."""

    def __init__(self) -> None:
        self.blocks_of = cache(blocks_of)
        self._bind = cache(bind_instance)
        self._scopes: dict[tuple[object, ...], Scope] = {}

    def of_entry(self, entry: Definition) -> Instance:
        return self._of_definition(entry, {}, ())

    def calls(self, instance: Instance, row: Row) -> list[Call]:
        calls = [
            Call(let, self._resolve(let.iso, instance.scope), let.argument, let.result)
            for let in row.clause.lets
        ]
        if not instance.inverted:
            return calls
        return [Call(let, callee.inverse, new, old) for let, callee, old, new in reversed(calls)]

    def _of_definition(
        self, definition: Definition, types: Mapping[Type, Type], arguments: Sequence[Instance]
    ) -> Instance:
        key = definition, *types.values(), *arguments
        if key not in self._scopes:
            Limit.INSTANCES.check(len(self._scopes) + 1, span_of(definition))
            isos = dict(zip(definition.parameters, arguments, strict=True))
            self._scopes[key] = Scope(definition, _Types(types), isos)
        return self._resolve(definition.returned, self._scopes[key])

    def _resolve(self, iso: SSAValue, scope: Scope) -> Instance:
        if iso not in scope.isos:
            match op := iso.owner:
                case InverseOp():
                    scope.isos[iso] = self._resolve(op.original, scope).inverse
                case InstanceOp():
                    binding = self._bind(op) or {}
                    types = {name: scope.types.close(type_) for name, type_ in binding.items()}
                    arguments = [self._resolve(argument, scope) for argument in op.arguments]
                    scope.isos[iso] = self._of_definition(op.definition, types, arguments)
                case _:
                    assert isinstance(op, ClausesOp | CircuitOp)
                    signature = signature_of(iso).map(scope.types.close)
                    scope.isos[iso] = Instance(op, scope, False, signature)
        return scope.isos[iso]
