"""From `pi` and `qpi` functions to terms. It checks their types on the way."""

from __future__ import annotations

from xdsl.dialects import func
from xdsl.dialects.builtin import ModuleOp, StringAttr
from xdsl.ir import Operation, Region

from ...support.limits import Limit, check_unrolled
from ...support.shapes import Product, Shape, Sum
from ..common import ORIGIN, find_symbol, refuse, span_at, span_of
from ..definitions import all_if_last
from ..gate.reader import read_circuit
from ..qpi import ops as qpi
from . import forms, isos, terms
from . import ops as pi
from .terms import Function, Term


class Reader:
    def __init__(self) -> None:
        self.functions: dict[forms.FunctionForm, Function | None] = {}
        """Those that have been read, callees first."""
        self.called = set[Operation]()

    def function(self, op: forms.FunctionForm) -> Function:
        if op not in self.functions:
            self.functions[op] = None
            body = self._region(op, op.body, op.source.data, op.IS_QUANTUM)
            if body.target is not op.target.data:
                refuse(op, f"the body gives {body.target.text}, not {op.target.data.text}")
            origin = op.attributes.get(ORIGIN)
            origin = origin.data if isinstance(origin, StringAttr) else ""
            self.functions[op] = Function(op.sym_name.data, body, op.IS_QUANTUM, origin, op)
        return self.functions[op] or refuse(op, f"a {op.name} cannot call itself")

    def _region(self, owner: Operation, region: Region, source: Shape, is_quantum: bool) -> Term:
        if region.block.args:
            refuse(owner, f"the regions of {owner.name} take no arguments")
        dialect = "qpi" if is_quantum else "pi"
        parts: list[Term] = []
        for op in region.block.ops:
            if op.dialect_name() != dialect or not isinstance(op, forms.Combinator):
                refuse(op, f"{op.name} cannot stand here: only {dialect} combinators can")
            parts.append(self._term(op, parts[-1].target if parts else source, is_quantum))
            parts[-1].span = span_at(op.location)
            if parts[-1].target.width > Limit.QUBITS.most:
                raise Limit.QUBITS.exceeded(span_of(op))
        term = terms.sequence(source, parts)
        check_unrolled(term.size, span_of(owner))
        return term

    def _term(self, op: forms.Combinator, source: Shape, is_quantum: bool) -> Term:
        match op:
            case forms.IsoForm():
                return _iso(op, source, is_quantum)
            case forms.Parallel():
                is_sum = isinstance(op, pi.SumOp)
                if not isinstance(source, Sum | Product) or isinstance(source, Sum) != is_sum:
                    refuse(
                        op, f"{op.name} takes a {'sum' if is_sum else 'pair'}, not {source.text}"
                    )
                left = self._region(op, op.left, source.left, is_quantum)
                right = self._region(op, op.right, source.right, is_quantum)
                return (terms.Plus if is_sum else terms.Times)(left, right)
            case forms.RepeatForm():
                body = self._region(op, op.body, source, is_quantum)
                if op.count.data < 0:
                    refuse(op, "a count cannot be negative")
                if body.target is not source:
                    refuse(op, f"what is repeated must give {source.text}, not {body.target.text}")
                return terms.Repeat(op.count.data, body)
            case forms.CircuitForm():
                return _circuit(op, source, is_quantum)
            case forms.CallForm():
                return _taking(op, self._call(op, is_quantum), source)
            case qpi.ArrZOp():
                return terms.Arrow(self._region(op, op.body, source, False), is_rotated=False)
            case qpi.ArrPhiOp():
                body = self._region(op, op.body, source, False)
                return terms.Arrow(body, is_rotated=True, phi=op.phi.data if op.phi else None)
            case qpi.RotateOp():
                return terms.Rotate(op.angle.data, source)
            case qpi.DiscardOp():
                return terms.Discard(source)
            case _:
                is_state = isinstance(op, qpi.ZeroOp)
                return _taking(op, terms.Zero() if is_state else terms.AssertZero(), source)

    def _call(self, op: forms.CallForm, is_quantum: bool) -> Term:
        callee = find_symbol(op, op.callee.string_value())
        if not isinstance(callee, forms.FunctionForm) or is_quantum != callee.IS_QUANTUM:
            refuse(op, f"there is no {op.dialect_name()}.func {op.callee}")
        self.called.add(callee)
        call = terms.Call(self.function(callee), bool(op.inv))
        if op.inv and call.discards:
            refuse(op, f"{op.callee} discards, so it has no inverse")
        return call


def verify_functions(function: forms.FunctionForm) -> None:
    reader = Reader()
    for each in all_if_last(function, forms.FunctionForm):
        reader.function(each)


def _taking(op: Operation, term: Term, source: Shape) -> Term:
    if term.source is not source:
        refuse(op, f"this {op.name} takes {term.source.text}, not {source.text}")
    return term


def _iso(op: forms.IsoForm, source: Shape, is_quantum: bool) -> Term:
    name = op.law.data
    law, letters = isos.LAWS.get(name), dict[str, Shape]()
    if law is None or (is_quantum and not law.is_multiplicative):
        refuse(op, f"{op.name} has no isomorphism {name!r}")
    if not isos.fits(law.source, source, letters):
        refuse(op, f"{name} takes {isos.spell(law.source)}, not {source.text}")
    if op.target and not isos.fits(law.target, op.target.data, letters):
        refuse(op, f"{name} does not take {source.text} to {op.target.data.text}")
    try:
        return terms.Iso(name, source, isos.fill(law.target, letters))
    except KeyError:
        refuse(op, f"{name} must state its result, as in '-> bit * void'")


def _circuit(op: forms.CircuitForm, source: Shape, is_quantum: bool) -> Term:
    callee = find_symbol(op, op.callee.string_value())
    if not isinstance(callee, func.FuncOp) or len(callee.body.blocks) != 1:
        refuse(op, f"there is no gate function {op.callee}")
    circuit = read_circuit(callee)
    if reason := terms.why_not_importable(circuit, is_quantum=is_quantum):
        refuse(op, f"{op.callee} {reason}")
    takes, gives = (op.target.data, source) if op.inv else (source, op.target.data)
    if (takes.width, gives.width) != (len(circuit.inputs), len(circuit.outputs)):
        refuse(op, f"{op.callee} does not take the bits of {takes.text} to those of {gives.text}")
    if not is_quantum and takes.count != gives.count:
        refuse(op, f"{takes.text} and {gives.text} do not have as many values")
    term = terms.imported(callee, takes, gives, circuit)
    if op.inv and term.discards:
        refuse(op, f"{op.callee} discards, so it has no inverse")
    return terms.inverse(term) if op.inv else term


def take_functions(module: ModuleOp, *, is_quantum: bool) -> list[Function]:
    """
    Removes one dialect's functions, and gives those that are public or that nothing calls.

    The other dialect's private functions go too, once only removed ones call them.
    """
    ops = [op for op in module.ops if isinstance(op, forms.FunctionForm)]
    if all(is_quantum != op.IS_QUANTUM for op in ops):
        return []
    reader, staying = Reader(), Reader()
    functions = {op: reader.function(op) for op in ops}
    roots = [op for op in ops if not op.private or op not in reader.called]
    for op in roots:
        if is_quantum != op.IS_QUANTUM:
            staying.function(op)
    for op in ops:
        if op not in staying.functions:
            op.detach()
    return [functions[op] for op in roots if op not in staying.functions]
