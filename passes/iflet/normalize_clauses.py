"""The normalisation of if-let terms to sequences of normal clauses."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from xdsl.context import Context
from xdsl.dialects.builtin import UNKNOWN_LOC, LocationAttr, ModuleOp
from xdsl.ir import Block, Operation, Region, SSAValue

from ...dialects.common import inherit
from ...dialects.gate.ops import QUBIT
from ...dialects.iflet import ops
from ...dialects.iflet.dialect import FuncOp
from ...dialects.iflet.functions import Sizes, callee_of, split_functions
from ...support.angles import Angle, wrap
from ..base import Pass

_Positions = dict[SSAValue, int]
"""Scratch qubits come after the arguments."""
_Simple = tuple[tuple[int, str], ...]
"""A simple pattern: the positions that are not `id`, with their kets."""


@dataclass(frozen=True)
class NormalizeClauses(Pass):
    """
    Rewrites each if-let function as a sequence of normal clauses.

    Calls and powers unfold, nested patterns merge, and a unitary in a pattern becomes its inverse
    before the body and itself after. An imported circuit stays whole, under its simple pattern,
    and so does a scratch block, whose body is normalised on its own.
    """

    name = "normalize-clauses"

    def run(self, ctx: Context, module: ModuleOp) -> None:
        roots, inlined = split_functions(module)
        sizes = Sizes()
        normal_forms: list[FuncOp] = []
        for function in roots:
            sizes.check(function)
            block = Block(arg_types=[qubit.type for qubit in function.qubits])
            for new, old in zip(block.args, function.qubits, strict=True):
                new.name_hint = old.name_hint
            positions = {qubit: index for index, qubit in enumerate(function.qubits)}
            clauses: list[_Clause] = []
            _Normalizer(len(positions)).region(function.body, positions, (), clauses)
            block.add_ops(clause.write(block.args) for clause in clauses)
            normal = FuncOp(function.sym_name.data, block, private=bool(function.private))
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


class _Scratch(NamedTuple):
    width: int
    clauses: list[_Clause]


class _Clause(NamedTuple):
    pattern: _Simple
    body: Angle | _Circuit | _Scratch
    location: LocationAttr

    def inverse(self) -> _Clause:
        match self.body:
            case _Circuit(name, positions, is_inverted):
                return self._replace(body=_Circuit(name, positions, not is_inverted))
            case _Scratch(width, clauses):
                return self._replace(body=_Scratch(width, _inverse(clauses)))
            case angle:
                return self._replace(body=wrap(-angle))

    def write(self, qubits: Sequence[SSAValue]) -> Operation:
        ordered = sorted(self.pattern)
        states = "".join(state for _, state in ordered)
        matched = [qubits[position] for position, _ in ordered]
        if isinstance(self.body, _Circuit | _Scratch):
            body = _whole(self.body, qubits)
            op = ops.IfLetOp([ops.KetOp(states, matched)], [body]) if states else body
        else:
            op = ops.ClauseOp(states, matched, self.body)
        op.location = self.location
        return op


def _whole(body: _Circuit | _Scratch, qubits: Sequence[SSAValue]) -> Operation:
    if isinstance(body, _Circuit):
        circuit = ops.CircuitOp(body.name, [qubits[each] for each in body.positions])
        return ops.PowerOp(-1, Block([circuit])) if body.is_inverted else circuit
    block = Block(arg_types=[QUBIT] * body.width)
    inner = [*qubits, *block.args]
    block.add_ops(clause.write(inner) for clause in body.clauses)
    return ops.ScratchOp(block)


def _inverse(clauses: Sequence[_Clause]) -> list[_Clause]:
    return [clause.inverse() for clause in reversed(clauses)]


class _Normalizer:
    def __init__(self, width: int) -> None:
        self._width = width
        self._location: LocationAttr = UNKNOWN_LOC

    def region(self, region: Region, at: _Positions, within: _Simple, out: list[_Clause]) -> None:
        for op in region.block.ops:
            self._term(op, at, within, out)

    def _term(self, op: Operation, at: _Positions, within: _Simple, out: list[_Clause]) -> None:
        own, outer = [at[qubit] for qubit in op.operands], self._location
        here = self._location = outer if op.location is UNKNOWN_LOC else op.location
        match op:
            case ops.PhaseOp():
                out.append(_Clause(within, op.angle.data, here))
            case ops.ClauseOp():
                pattern = (*within, *zip(own, op.states.data, strict=True))
                out.append(_Clause(pattern, op.angle.data, here))
            case ops.IfLetOp():
                self._if_let(op, at, within, out)
            case ops.PowerOp():
                once: list[_Clause] = []
                self.region(op.body, at, within, once)
                out += (once if op.exponent.data > 0 else _inverse(once)) * abs(op.exponent.data)
            case ops.CallOp():
                callee = callee_of(op)
                self.region(callee.body, dict(zip(callee.qubits, own, strict=True)), within, out)
            case ops.CircuitOp():
                out.append(_Clause(within, _Circuit(op.callee.string_value(), own), here))
            case ops.ScratchOp():
                scratch = _Scratch(len(op.qubits), [])
                at.update(zip(op.qubits, count(self._width)))
                self._width += scratch.width
                self.region(op.body, at, (), scratch.clauses)
                self._width -= scratch.width
                out.append(_Clause(within, scratch, here))
            case _:
                for kets in ("1-", "-1", "1-"):
                    out.append(_Clause((*within, *zip(own, kets, strict=True)), 1.0, here))
        self._location = outer

    def _if_let(self, op: ops.IfLetOp, at: _Positions, within: _Simple, out: list[_Clause]) -> None:
        unitaries: list[list[_Clause]] = []
        for factor in op.pattern.block.ops:
            if isinstance(factor, ops.KetOp):
                positions = [at[qubit] for qubit in factor.operands]
                within += tuple(zip(positions, factor.states.data, strict=True))
            else:
                unitaries.append([])
                self._term(factor, at, within, unitaries[-1])
                out += _inverse(unitaries[-1])
        self.region(op.body, at, within, out)
        for clauses in reversed(unitaries):
            out += clauses
