"""From checked terms to the `iflet` dialect, with one function for each instance that is used."""

from __future__ import annotations

from collections.abc import Sequence

from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Block, Operation, SSAValue

from ...dialects.common import ORIGIN
from ...dialects.gate.ops import QUBIT
from ...dialects.iflet import ops
from ...dialects.names import Names
from ...support.angles import wrap
from ...support.limits import Limit
from ...support.reals import to_angle
from ...support.source import Span
from . import terms
from .terms import Term

Qubits = Sequence[SSAValue]


class Emitter:
    def __init__(self, names: Names, entry: Span) -> None:
        self.functions: list[Operation] = []
        self.imports = set[str]()
        self._names = names
        self._entry = entry
        self._symbols: dict[Term, str] = {}
        self._unfolded = set[Term]()
        self._origin = ""
        self._work = 0.0

    def function(self, symbol: str, origin: str, term: Term, *, private: bool) -> ops.FuncOp:
        self._work += 2 * term.width
        block = Block(arg_types=[QUBIT] * term.width)
        outer, self._origin = self._origin, origin
        block.add_ops(self._block(term, block.args))
        self._origin = outer
        function = ops.FuncOp.of(symbol, block, private=private)
        function.attributes[ORIGIN] = StringAttr(origin)
        self.functions.append(function)
        return function

    def _block(self, term: Term, qubits: Qubits) -> list[Operation]:
        out: list[Operation] = []
        self._term(term, qubits, out)
        return out

    def _term(self, term: Term, qubits: Qubits, out: list[Operation]) -> None:
        if not term.size:
            return
        self._spend(term)
        match term:
            case terms.Phase():
                out.append(ops.PhaseOp.of(wrap(to_angle(term.radians, term.span))))
            case terms.Chain(symbol="x"):
                for part, own in _split(term, qubits):
                    self._term(part, own, out)
            case terms.Chain():
                for part in term.parts if term.symbol == ";" else reversed(term.parts):
                    self._term(part, qubits, out)
            case terms.IfLet():
                pattern: list[Operation] = []
                free = self._pattern(term.pattern, qubits, pattern)
                out.append(ops.IfLetOp.of(pattern, self._block(term.body, free)))
            case terms.Power():
                out.append(ops.PowerOp.of(term.exponent, Block(self._block(term.base, qubits))))
            case terms.Named():
                self._named(term, qubits, out)
            case terms.Imported():
                self.imports.add(term.symbol)
                out.append(ops.CircuitOp.of(term.symbol, qubits))
            case terms.Wired():
                out += self._statements(term.statements, qubits)
            case _:
                out.append(ops.SwapOp.create(operands=qubits))

    def _spend(self, term: Term) -> None:
        """Few gates on very many qubits are work too, most of all where the qubits are listed."""
        is_listed = isinstance(term, terms.Named | terms.Ket | terms.Imported)
        self._work += term.width / (2 if is_listed else 256)
        Limit.GATES.check(self._work, self._entry)

    def _named(self, term: terms.Named, qubits: Qubits, out: list[Operation]) -> None:
        # A function for each level of a recursion would list all the qubits again and again.
        if term.name == self._origin and term not in self._unfolded:
            self._unfolded.add(term)
            self._term(term.body, qubits, out)
            return
        if term not in self._symbols:
            self._symbols[term] = self._names.fresh(term.name + ".power" * term.is_power)
            self.function(self._symbols[term], term.name, term.body, private=True)
        out.append(ops.CallOp.of(self._symbols[term], qubits))

    def _pattern(self, pattern: Term, qubits: Qubits, out: list[Operation]) -> Qubits:
        """Appends the factors, outermost first, and gives the qubits that stay free."""
        if pattern.free == pattern.width:
            out += reversed(self._block(pattern, qubits))
            return qubits
        self._spend(pattern)
        if isinstance(pattern, terms.Ket):
            out.append(ops.KetOp.of(pattern.states, qubits))
            return []
        assert isinstance(pattern, terms.Chain)
        if pattern.symbol == "x":
            parts = _split(pattern, qubits)
            return [qubit for part, own in parts for qubit in self._pattern(part, own, out)]
        for part in pattern.parts:
            qubits = self._pattern(part, qubits, out)
        return qubits

    def _statements(
        self, statements: Sequence[terms.Statement], qubits: Qubits, *, are_factors: bool = False
    ) -> list[Operation]:
        out: list[Operation] = []
        for statement in statements:
            if isinstance(statement, terms.Placed):
                emit = self._pattern if are_factors else self._term
                emit(statement.term, [qubits[wire] for wire in statement.wires], out)
            elif body := self._statements(statement.body, qubits):
                pattern = self._statements(statement.pattern, qubits, are_factors=True)
                out.append(ops.IfLetOp.of(pattern, body))
        return out


def _split(tensor: terms.Chain, qubits: Qubits) -> list[tuple[Term, Qubits]]:
    parts: list[tuple[Term, Qubits]] = []
    start = 0
    for part in tensor.parts:
        parts.append((part, qubits[start : start + part.width]))
        start += part.width
    return parts
