"""Writes gates with a few controls as CX and one-qubit gates."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import combinations, starmap
from typing import NamedTuple

from xdsl.ir import Operation

from ...dialects.gate.circuit import Circuit, Gate, If, Kind, Step, Wire, wire_of, wires_of
from ...dialects.gate.ops import GateOp
from ...dialects.gate.reader import lone_gate
from ...support.angles import Angle, add_angles
from ...synthesis.analysis.phase_polynomial import PhasePolynomial
from ...synthesis.analysis.releases import with_clean_releases
from ...synthesis.analysis.trace import Held, Trace
from ...synthesis.analysis.value_numbering import Value
from ...synthesis.costs import CLIFFORD_T, CX
from ...synthesis.gates.multi_controlled import MOST_IN_GRAY_CODE, without_clean_qubits
from ...synthesis.gates.multiplexors import multiplexor
from ...synthesis.gates.targets import hadamard, with_plain_targets
from ...synthesis.gates.toffolis import relative_toffoli, relative_triple
from ..base import CircuitPass
from .blocks import in_arms, is_outside, measured_outputs

_CONSTANTS = {0: 0, 1: 1}
_X, _PHASE = Kind.X, Kind.PHASE


@dataclass(frozen=True)
class ExpandControls(CircuitPass):
    """
    Writes controlled gates as CX, CZ and one-qubit gates, without new qubits.

    A Toffoli is three CX and a relative phase. The phases of all gates are summed by the values
    that they depend on, and only what does not cancel is paid for. With `unobserved`, phases on
    values that are measured or discarded anyway are left out. With `keep_toffolis`, CCX and CCZ
    gates stay.
    """

    name = "expand-controls"

    unobserved: bool = True
    keep_toffolis: bool = False

    def transform(self, circuit: Circuit) -> Circuit:
        circuit = with_clean_releases(circuit)
        return replace(circuit, steps=self._block(circuit.steps, measured_outputs(circuit)))

    def must_rewrite(self, op: Operation) -> bool:
        is_kept = self.keep_toffolis and isinstance(op, GateOp) and _is_toffoli(lone_gate(op))
        return not is_kept and is_outside(CX, op) and is_outside(CLIFFORD_T, op)

    def _block(self, steps: Sequence[Step], measured: Sequence[Wire] = ()) -> list[Step]:
        narrow: list[Step] = []
        for step in with_plain_targets(steps):
            if type(step) is Gate and len(step.controls) > MOST_IN_GRAY_CODE:
                narrow += without_clean_qubits(step, None)
            else:
                narrow.append(in_arms(step, self._block) if type(step) is If else step)
        trace = Trace(narrow, measured)
        expander = _Expander(trace, trace.settled if self.unobserved else _CONSTANTS)
        return expander.run(self.keep_toffolis)


class _Excuse(NamedTuple):
    """Why a Toffoli may leave out its fourth CX, which is a CZ of a control and the target."""

    control: Value
    target: Value
    """The target's value before or after the gate."""


class _Expander:
    def __init__(self, trace: Trace, settled: Mapping[Value, int]) -> None:
        self._trace, self._settled = trace, settled
        self._polynomial = PhasePolynomial(trace.sites, settled)
        self._gates = {i: step for i, step in enumerate(trace.steps) if type(step) is Gate}
        self._excuses: dict[int, _Excuse] = {}

    @cached_property
    def _parities(self) -> Counter[Value]:
        return Counter(
            (a ^ b) >> 1
            for seen in self._trace.seen.values()
            if 1 < len(seen.controls) < 4
            for a, b in combinations(seen.controls, 2)
        )

    def run(self, keep_toffolis: bool) -> list[Step]:
        replaced: dict[int, Sequence[Gate]] = {}
        toffolis: list[int] = []
        for index, gate in self._gates.items():
            controls = len(gate.controls)
            if keep_toffolis and _is_toffoli(gate):
                continue
            if gate.kind is _PHASE:
                replaced[index] = self._phase(index, gate.angle, self._trace.controls(index))
            elif gate.kind is not _X and controls:
                _, before, after = self._trace.seen[index]
                replaced[index] = multiplexor([gate], before, after)
            elif controls == 2:
                toffolis.append(index)
            elif controls > 2:
                replaced[index] = self._wide_flip(index)
        # Toffolis come last, since each may choose the sign that cancels what is owed.
        self._find_excuses(toffolis)
        replaced.update((index, self._toffoli(index)) for index in toffolis)
        payments = self._polynomial.payments()
        result: list[Step] = []
        for index, step in enumerate(self._trace.steps):
            result += payments.get(index, ())
            result += replaced.get(index, (step,))
        return result + payments.get(len(self._trace.steps), [])

    def _product(self, held: Sequence[Held]) -> Value:
        return self._trace.values.conjoin([each.value for each in held])

    def _phase(self, index: int, angle: Angle, held: Sequence[Held]) -> list[Gate]:
        origin = self._gates[index].origin
        if all(each.value in self._settled for each in held):
            self._polynomial.add_global(angle * all(self._settled[each.value] for each in held))
        elif len(held) == 1:
            self._polynomial.add(angle, held[0].value, index, (held[0].control,), origin)
        elif self._polynomial.is_free(product := self._product(held)):
            self._polynomial.add(angle, product, index, (), origin)
        elif (
            len(held) == 2
            and angle == 1
            and not self._polynomial.is_free(held[0].value ^ held[1].value)
        ):
            return [Gate(Kind.PHASE, (), (held[0].control, held[1].control), angle, origin)]
        elif len(held) == 2:
            self._polynomial.add_both(angle, held[0], held[1], index, origin)
        else:
            last = max(held, key=lambda each: self._ease([h for h in held if h is not each]))
            rest = [each for each in held if each is not last]
            if angle == 1 and len(rest) == 2:
                angle = self._best_sign(*rest)
            turn = self._turn(angle, last.control, rest, origin)
            return turn + self._phase(index, angle / 2, rest)
        return []

    def _turn(self, angle: Angle, last: int, rest: Sequence[Held], origin: str) -> list[Gate]:
        """The phase where all hold, but for half of it where the rest do."""
        controls = tuple(each.control for each in rest)
        turn = Gate(Kind.RZ, (wire_of(last),), controls, -angle if last < 0 else angle, origin)
        return multiplexor([turn])

    def _ease(self, held: Sequence[Held]) -> tuple[bool, int]:
        """How likely a phase on these costs no CX of its own."""
        parity = held[0].value ^ held[1].value
        product = self._product(held[:2])
        free = self._polynomial.is_free(parity) or self._polynomial.is_free(product)
        return free, self._parities[parity >> 1]

    def _both(self, index: int, angle: Angle, a: Held, b: Held, product: Value) -> None:
        """Owes a phase where both hold, on their AND if that is at hand."""
        origin, polynomial = self._gates[index].origin, self._polynomial
        if a.value in self._settled and b.value in self._settled:
            polynomial.add_global(angle * self._settled[a.value] * self._settled[b.value])
        elif polynomial.is_free(product):
            polynomial.add(angle, product, index, (), origin)
        else:
            polynomial.add_both(angle, a, b, index, origin)

    def _best_sign(self, a: Held, b: Held) -> float:
        """The sign of a controlled S on the two that cancels more of what is owed."""
        product = self._product((a, b))
        if self._polynomial.is_free(product):
            return -1.0 if self._polynomial.owed(product) > 0 else 1.0
        return -1.0 if add_angles(self._polynomial.owed(a.value ^ b.value), 0.25) == 0 else 1.0

    def _find_excuses(self, toffolis: Sequence[int]) -> None:
        waiting: dict[tuple[Value, Value], tuple[int, _Excuse]] = {}
        for index in toffolis:
            controls, before, after = self._trace.seen[index]
            if (partner := self._trace.partners.get(index)) is not None:
                self._excuses[index] = self._excuses.get(partner) or _Excuse(controls[0], after)
                continue
            pairs = [(value, target) for target in (before, after) for value in controls]
            if alone := next(filter(self._is_free, starmap(_Excuse, pairs)), None):
                self._excuses[index] = alone
                continue
            offers = list(starmap(_Excuse, pairs))
            for offer in offers:
                other, theirs = waiting.get(_key(offer), (index, offer))
                if other != index and other not in self._excuses:
                    self._excuses[index], self._excuses[other] = offer, theirs
                    break
            else:
                waiting.update((_key(offer), (index, offer)) for offer in offers)

    def _is_free(self, excuse: _Excuse) -> bool:
        control, target = excuse.control, excuse.target
        unseen = control in self._settled and target in self._settled
        return target < 2 or unseen or control ^ target < 2

    def _toffoli(self, index: int) -> list[Gate]:
        gate, (_, before, after) = self._gates[index], self._trace.seen[index]
        (a, b), excuse = self._trace.controls(index), self._excuses.get(index)
        if (b.value == excuse.control) if excuse else self._follows(index, a):
            a, b = b, a
        if (partner := self._trace.partners.get(index)) is not None:
            sign = 1.0 if index < partner else -1.0
        else:
            sign = self._best_sign(a, b)
            self._both(index, sign / 2, a, b, before ^ after)
            if excuse:
                self._owe_sign(index, a, excuse)
        if excuse and excuse.target != after:
            # The CZ before the gate is the CZ after it, times one of the two controls.
            sign = -sign
        target = gate.targets[0]
        return relative_toffoli(a.control, b.control, target, sign, not excuse, gate.origin)

    def _follows(self, index: int, control: Held) -> bool:
        """Whether a CX on this control and the target comes just before, to be merged with."""
        wires = {wire_of(control.control), *self._gates[index].targets}
        previous = self._gates.get(index - 1)
        return previous is not None and set(wires_of(previous)) == wires

    def _owe_sign(self, index: int, a: Held, excuse: _Excuse) -> None:
        """What is left of the CZ, when it is trivial or another Toffoli leaves out the same."""
        polynomial, origin, target = self._polynomial, self._gates[index].origin, excuse.target
        if a.value in self._settled and target in self._settled:
            polynomial.add_global(self._settled[a.value] * self._settled[target])
        elif self._is_free(excuse):
            if target in (1, a.value):
                polynomial.add(1.0, a.value, index, (a.control,), origin)
        else:
            polynomial.add(target & 1, a.value, index, (a.control,), origin)
            polynomial.add(a.value & 1, target & ~1, index, (), origin)

    def _wide_flip(self, index: int) -> list[Gate]:
        gate, seen = self._gates[index], self._trace.seen[index]
        held, target, origin = self._trace.controls(index), gate.targets[0], gate.origin
        if len(held) == 3:
            controls, partner = [each.control for each in held], self._trace.partners.get(index)
            if partner is not None:
                backwards = seen.before != self._trace.seen[min(index, partner)].before
                return relative_triple(controls, target, backwards, partner < index, origin)
            values = (*seen.controls, seen.before, seen.after)
            if seen.is_clean or all(value in self._settled for value in values):
                undoes = seen.after < 2
                self._owe_triple(index, held, undoes)
                return relative_triple(controls, target, undoes, undoes, origin)
        basis = hadamard(target, origin)
        turn = self._turn(1.0, target, held, origin)
        return [basis, *turn, basis, *self._phase(index, 0.5, held)]

    def _owe_triple(self, index: int, held: Sequence[Held], undoes: bool) -> None:
        _, before, after = self._trace.seen[index]
        sign, start = (1, after) if undoes else (-1, before)
        self._both(
            index, sign * (0.5 - self._settled[start]), held[0], held[1], self._product(held[:2])
        )
        self._polynomial.add(sign / 2, before ^ after, index, (), self._gates[index].origin)


def _is_toffoli(gate: Gate) -> bool:
    if gate.kind is Kind.PHASE:
        return gate.angle == 1 and len(gate.controls) == 3
    return gate.kind is Kind.X and len(gate.controls) == 2


def _key(excuse: _Excuse) -> tuple[Value, Value]:
    return excuse.control >> 1, excuse.target >> 1
