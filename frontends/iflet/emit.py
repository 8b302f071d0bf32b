"""From checked terms to the `iflet` dialect, with one function for each instance that is used."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import partial

from xdsl.dialects.builtin import StringAttr
from xdsl.ir import Block, Operation, SSAValue

from ...dialects.common import ORIGIN, locate
from ...dialects.gate.ops import QUBIT
from ...dialects.iflet import ops
from ...dialects.iflet.dialect import FuncOp
from ...dialects.names import Names
from ...support.angles import wrap
from ...support.limits import Limit
from ...support.reals import to_angle
from ...support.source import Span
from . import terms
from .terms import Term

Qubits = Sequence[SSAValue]

_ORTHOGONAL = {"0": "1", "1": "0", "+": "-", "-": "+"}


class Emitter:
    def __init__(self, names: Names, entry: Span) -> None:
        self.functions: list[Operation] = []
        self.imports = set[str]()
        self._names = names
        self._entry = entry
        self._symbols: dict[tuple[Term, Span], str] = {}
        self._unfolded = set[Term]()
        self._definition: Span | None = None
        self._work = 0.0

    def function(self, symbol: str, origin: str, term: Term, span: Span, *, private: bool) -> None:
        self._work += 2 * term.width
        block = Block(arg_types=[QUBIT] * term.width)
        outer, self._definition = self._definition, span
        block.add_ops(self._block(term, block.args))
        self._definition = outer
        self.functions.append(function := _at(span, FuncOp(symbol, block, private=private)))
        # The prelude's gates are charged to the definition that uses them.
        if not span.file.is_library:
            function.attributes[ORIGIN] = StringAttr(origin)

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
                out.append(_at(term.span, ops.PhaseOp(wrap(to_angle(term.radians, term.span)))))
            case terms.Chain(symbol="x"):
                for part, own in _split(term, qubits):
                    self._term(part, own, out)
            case terms.Chain():
                for part in term.parts if term.symbol == ";" else reversed(term.parts):
                    self._term(part, qubits, out)
            case terms.IfLet():
                pattern: list[Operation] = []
                free = self._pattern(term.pattern, qubits, pattern)
                otherwise = partial(self._block, term.otherwise or terms.identity(0), free)
                out += _if_let(pattern, self._block(term.body, free), otherwise, term.span)
            case terms.Power():
                out.append(ops.PowerOp(term.exponent, Block(self._block(term.base, qubits))))
            case terms.Named():
                self._named(term, qubits, out)
            case terms.Imported():
                self.imports.add(term.symbol)
                out.append(ops.CircuitOp(term.symbol, qubits))
            case terms.Wired():
                out += self._statements(term.statements, dict(enumerate(qubits)))
            case _:
                out.append(ops.SwapOp(*qubits))

    def _spend(self, term: Term) -> None:
        """Few gates on very many qubits are work too, most of all where the qubits are listed."""
        is_listed = isinstance(term, terms.Named | terms.Ket | terms.Imported)
        self._work += term.width / (2 if is_listed else 256)
        Limit.GATES.check(self._work, self._entry)

    def _named(self, term: terms.Named, qubits: Qubits, out: list[Operation]) -> None:
        # A function for each level of a recursion would list all the qubits again and again.
        if term.definition == self._definition and term.body not in self._unfolded:
            self._unfolded.add(term.body)
            self._term(term.body, qubits, out)
            return
        if (key := (term.body, term.definition)) not in self._symbols:
            symbol = self._symbols[key] = self._names.fresh(term.name + ".power" * term.is_power)
            self.function(symbol, term.name, term.body, term.definition, private=True)
        out.append(_at(term.use, ops.CallOp(self._symbols[key], qubits)))

    def _pattern(self, pattern: Term, qubits: Qubits, out: list[Operation]) -> Qubits:
        """Appends the factors, outermost first, and gives the qubits that stay free."""
        if pattern.free == pattern.width:
            out += reversed(self._block(pattern, qubits))
            return qubits
        self._spend(pattern)
        if isinstance(pattern, terms.Ket):
            out.append(ops.KetOp(pattern.states, qubits))
            return []
        assert isinstance(pattern, terms.Chain)
        if pattern.symbol == "x":
            parts = _split(pattern, qubits)
            return [qubit for part, own in parts for qubit in self._pattern(part, own, out)]
        for part in pattern.parts:
            qubits = self._pattern(part, qubits, out)
        return qubits

    def _statements(
        self,
        statements: Sequence[terms.Statement],
        qubits: dict[int, SSAValue],
        *,
        are_factors: bool = False,
    ) -> list[Operation]:
        out: list[Operation] = []
        for statement in statements:
            if isinstance(statement, terms.Placed):
                emit = self._pattern if are_factors else self._term
                emit(statement.term, [qubits[wire] for wire in statement.wires], out)
            elif isinstance(statement, terms.Match):
                body = self._statements(statement.body, qubits)
                if not body and not terms.size_of(statement.otherwise):
                    continue
                pattern = self._statements(statement.pattern, qubits, are_factors=True)
                otherwise = partial(self._statements, statement.otherwise, qubits)
                steps = _if_let(pattern, body, otherwise, statement.span)
                out += reversed(steps) if are_factors else steps
            else:
                block = Block(arg_types=[QUBIT] * len(statement.wires))
                qubits.update(zip(statement.wires, block.args, strict=True))
                block.add_ops(self._statements(statement.body, qubits))
                out.append(_at(statement.span, ops.ScratchOp(block)))
        return out


def _at(span: Span | None, op: Operation) -> Operation:
    if span and not span.file.is_library:
        locate(op, span)
    return op


def _if_let(
    pattern: list[Operation],
    body: list[Operation],
    otherwise: Callable[[], list[Operation]],
    span: Span,
) -> list[Operation]:
    """An `else` acts in the basis that the pattern's unitaries give, where a ket does not match."""

    def under(factors: Sequence[Operation], inner: list[Operation]) -> list[Operation]:
        return [_at(span, ops.IfLetOp(factors, inner))] if factors else inner

    kets = [factor for factor in pattern if isinstance(factor, ops.KetOp)]
    if not kets or not (other := otherwise()):
        return under(pattern, body)
    if len(states := "".join(ket.states.data for ket in kets)) == 1:
        opposite = ops.KetOp(_ORTHOGONAL[states], kets[0].qubits)
        both = under(kets, body) + under([opposite], other)
    else:
        both = other + under(kets, [ops.PowerOp(-1, Block(otherwise())), *body])
    return under([factor for factor in pattern if not isinstance(factor, ops.KetOp)], both)


def _split(tensor: terms.Chain, qubits: Qubits) -> list[tuple[Term, Qubits]]:
    parts: list[tuple[Term, Qubits]] = []
    start = 0
    for part in tensor.parts:
        parts.append((part, qubits[start : start + part.width]))
        start += part.width
    return parts
