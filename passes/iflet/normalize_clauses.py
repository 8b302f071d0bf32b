"""The normalisation of if-let terms to sequences of normal clauses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, Operation, Region, SSAValue

from ...dialects.common import inherit
from ...dialects.iflet import ops
from ...dialects.iflet.functions import Sizes, callee_of, split_functions
from ...support.angles import Angle, wrap
from ..base import Pass

_Positions = dict[SSAValue, int]
_Simple = tuple[tuple[int, str], ...]
"""A simple pattern: the positions that are not `id`, with their kets."""


@dataclass(frozen=True)
class NormalizeClauses(Pass):
    """
    Rewrites each if-let function as a sequence of normal clauses.

    Calls and powers unfold, nested patterns merge, and a unitary in a pattern becomes its inverse
    before the body and itself after. An imported circuit stays whole, under its simple pattern.
    """

    name = "normalize-clauses"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        roots, inlined = split_functions(module)
        sizes = Sizes()
        normal_forms: list[ops.FuncOp] = []
        for function in roots:
            sizes.check(function)
            block = Block(arg_types=[qubit.type for qubit in function.qubits])
            for new, old in zip(block.args, function.qubits, strict=True):
                new.name_hint = old.name_hint
            positions = {qubit: index for index, qubit in enumerate(function.qubits)}
            clauses: list[_Clause] = []
            _normalize_all(function.body, positions, (), clauses)
            block.add_ops(clause.write(block.args) for clause in clauses)
            normal = ops.FuncOp.of(function.sym_name.data, block, private=bool(function.private))
            inherit(normal, function)
            normal_forms.append(normal)
        for function, normal in zip(roots, normal_forms, strict=True):
            module.body.block.insert_op_before(normal, function)
        for function in (*roots, *inlined):
            function.detach()


class _Circuit(NamedTuple):
    name: str
    positions: list[int]
    is_inverted: bool = False


class _Clause(NamedTuple):
    pattern: _Simple
    body: Angle | _Circuit

    def inverse(self) -> _Clause:
        if isinstance(self.body, _Circuit):
            return _Clause(self.pattern, self.body._replace(is_inverted=not self.body.is_inverted))
        return _Clause(self.pattern, wrap(-self.body))

    def write(self, qubits: Sequence[SSAValue]) -> Operation:
        ordered = sorted(self.pattern)
        states = "".join(state for _, state in ordered)
        matched = [qubits[position] for position, _ in ordered]
        if not isinstance(self.body, _Circuit):
            return ops.ClauseOp.of(states, matched, self.body)
        body = ops.CircuitOp.of(self.body.name, [qubits[each] for each in self.body.positions])
        if self.body.is_inverted:
            body = ops.PowerOp.of(-1, Block([body]))
        return ops.IfLetOp.of([ops.KetOp.of(states, matched)], [body]) if states else body


def _inverse(clauses: Sequence[_Clause]) -> list[_Clause]:
    return [clause.inverse() for clause in reversed(clauses)]


def _normalize_all(region: Region, at: _Positions, within: _Simple, out: list[_Clause]) -> None:
    for op in region.block.ops:
        _normalize(op, at, within, out)


def _normalize(op: Operation, at: _Positions, within: _Simple, out: list[_Clause]) -> None:
    own = [at[qubit] for qubit in op.operands]
    match op:
        case ops.PhaseOp():
            out.append(_Clause(within, op.angle.data))
        case ops.ClauseOp():
            out.append(_Clause((*within, *zip(own, op.states.data, strict=True)), op.angle.data))
        case ops.IfLetOp():
            _normalize_if_let(op, at, within, out)
        case ops.PowerOp():
            once: list[_Clause] = []
            _normalize_all(op.body, at, within, once)
            out += (once if op.exponent.data > 0 else _inverse(once)) * abs(op.exponent.data)
        case ops.CallOp():
            callee = callee_of(op)
            _normalize_all(callee.body, dict(zip(callee.qubits, own, strict=True)), within, out)
        case ops.CircuitOp():
            out.append(_Clause(within, _Circuit(op.callee.string_value(), own)))
        case _:
            swap = ("1-", "-1", "1-")
            out += (_Clause((*within, *zip(own, kets, strict=True)), 1.0) for kets in swap)


def _normalize_if_let(op: ops.IfLetOp, at: _Positions, within: _Simple, out: list[_Clause]) -> None:
    unitaries: list[list[_Clause]] = []
    for factor in op.pattern.block.ops:
        if isinstance(factor, ops.KetOp):
            within += tuple(
                zip(map(at.__getitem__, factor.operands), factor.states.data, strict=True)
            )
        else:
            unitaries.append([])
            _normalize(factor, at, within, unitaries[-1])
            out += _inverse(unitaries[-1])
    _normalize_all(op.body, at, within, out)
    for clauses in reversed(unitaries):
        out += clauses
