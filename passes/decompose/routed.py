"""Optimises a circuit that may be routed already."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace

from ...dialects.gate.call_graph import written_out
from ...dialects.gate.circuit import (
    Circuit,
    Gate,
    Kind,
    Step,
    Wire,
    flip,
    is_in_gate_set,
    phase,
    walk,
    wires_of,
)
from ...dialects.gate.origins import span_of_origin
from ...dialects.gate.subcircuits import Call
from ...support.errors import CompileError
from ...synthesis.costs import CLIFFORD_T, CX, QIR, check_gate_set
from ...synthesis.gates.targets import hadamard
from ...synthesis.structure.flattening import flatten
from ..base import CircuitPass
from ..optimize.cancel_gates import cancelled
from .blocks import in_every_block
from .fold_phases import FoldPhases
from .merge_rotations import MergeRotations
from .to_cx import RebaseToCx
from .two_qubit_blocks import ResynthesizePairs

NATIVE = "native"


@dataclass(frozen=True)
class OptimizeRouted(CircuitPass):
    """
    Optimises without moving a qubit, and adds no qubit, no reset and no gate on a new pair.

    A CX keeps a direction that the circuit has on its pair, and a pair that has only CZ keeps that.
    Two-qubit gates grow in number only where `gate_set` lacks one, which then becomes CX gates on
    its own pair. For `clifford+t`, `rebase-to-clifford-t` must follow. `level=0` only reaches the
    gate set, `level=1` also cancels and merges, and `level=2` also resynthesises pairs.
    """

    name = "optimize-routed"

    gate_set: str = NATIVE
    level: int = 2

    def transform(self, circuit: Circuit) -> Circuit:
        if self.gate_set != NATIVE:
            check_gate_set(self.gate_set)
        coupling = _Coupling(circuit)
        circuit = self._cancel(circuit)
        if self.gate_set != NATIVE:
            circuit = written_out(circuit, lambda step: type(step) is Call)
            circuit = flatten(circuit, ancillas=False)
            coupling = coupling.joined(circuit)
            circuit = _each_gate(circuit, lambda gate: self._translate(gate, coupling))
        if self.level:
            circuit = self._cancel(FoldPhases().transform(circuit))
        if self.level >= 2 and self.gate_set != CLIFFORD_T:
            better = ResynthesizePairs().transform(_each_gate(circuit, _with_cx_for_cz))
            circuit = min(circuit, better, key=self._size)
        if self.gate_set == CX:
            circuit = RebaseToCx().transform(circuit)
        circuit = _each_gate(circuit, lambda gate: coupling.fitted(gate, self.gate_set != CX))
        if self.level and self.gate_set != CLIFFORD_T:
            circuit = MergeRotations().transform(circuit)
        return circuit

    def _size(self, circuit: Circuit) -> int:
        swap = 1 if self.gate_set in (NATIVE, QIR) else 3
        steps = (step for step in walk(circuit.steps) if type(step) in (Gate, Call))
        pairs = (step for step in steps if len([*wires_of(step)]) == 2)
        return sum(swap if type(step) is Gate and len(step.targets) == 2 else 1 for step in pairs)

    def _cancel(self, circuit: Circuit) -> Circuit:
        """Only into gates of a kind that the circuit has on the same qubits."""
        if not self.level:
            return circuit
        circuit = _each_gate(circuit, lambda g: [g._replace(targets=tuple(sorted(g.targets)))])
        forms = {_form(gate) for gate in _gates(circuit)}

        def allows(gates: Sequence[Gate]) -> bool:
            return all(len([*wires_of(gate)]) < 2 or _form(gate) in forms for gate in gates)

        smaller = replace(circuit, steps=cancelled(circuit.steps, allows))
        return min(smaller, circuit, key=self._size)

    def _translate(self, gate: Gate, coupling: _Coupling) -> Sequence[Step]:
        wires = tuple(wires_of(gate))
        if len(wires) < 2 or (_is_in_qir(gate) if self.gate_set == QIR else _is_cx(gate)):
            return [gate]
        translated = RebaseToCx().transform(Circuit(wires, [gate], wires))
        if not all(map(coupling.has_pair, _gates(translated))):
            problem = f"in the gate set {self.gate_set} this needs a gate on a pair of qubits"
            raise CompileError(
                span_of_origin(gate.origin), f"{problem} that the circuit does not use"
            )
        return translated.steps


class _Coupling:
    """The pairs of qubits on which a circuit has gates, and which way round."""

    def __init__(self, *circuits: Circuit) -> None:
        self._circuits = circuits
        gates = [gate for circuit in circuits for gate in _gates(circuit)]
        self._pairs = {frozenset(wires_of(gate)) for gate in gates}
        self._with_cz = {frozenset(gate.controls) for gate in gates if _is_cz(gate)}
        self._with_cx = {(gate.controls[0], gate.targets[0]) for gate in gates if _is_cx(gate)}

    def joined(self, circuit: Circuit) -> _Coupling:
        return _Coupling(*self._circuits, circuit)

    def has_pair(self, gate: Gate) -> bool:
        wires = frozenset(wires_of(gate))
        return len(wires) < 2 or wires in self._pairs

    def fitted(self, gate: Gate, may_use_cz: bool) -> Sequence[Gate]:
        if not _is_cx(gate) or (gate.controls[0], gate.targets[0]) in self._with_cx:
            return [gate]
        control, target, origin = gate.controls[0], gate.targets[0], gate.origin
        if may_use_cz and frozenset((control, target)) in self._with_cz:
            turn = hadamard(target, origin)
            return turn, phase(1.0, control, target, origin=origin), turn
        if (target, control) in self._with_cx:
            turns = hadamard(control, origin), hadamard(target, origin)
            return *turns, flip(control, target, origin=origin), *turns
        return [gate]


def _gates(circuit: Circuit) -> Iterable[Gate]:
    return (step for step in walk(circuit.steps) if type(step) is Gate)


def _each_gate(circuit: Circuit, rewrite: Callable[[Gate], Sequence[Step]]) -> Circuit:
    def block(steps: Sequence[Step]) -> list[Step]:
        return [new for old in steps for new in (rewrite(old) if type(old) is Gate else [old])]

    return in_every_block(circuit, block)


def _form(gate: Gate) -> tuple[Kind, tuple[Wire, ...], frozenset[Wire]]:
    return gate.kind, gate.targets, frozenset(gate.controls)


def _is_cx(gate: Gate) -> bool:
    return gate.kind is Kind.X and len(gate.controls) == 1 and gate.controls[0] >= 0


def _is_cz(gate: Gate) -> bool:
    return len(gate.controls) == 2 and is_in_gate_set([gate], CLIFFORD_T)


def _is_in_qir(gate: Gate) -> bool:
    is_pauli = gate.kind is Kind.X or (gate.kind is Kind.PHASE and gate.angle == 1)
    return not gate.controls or (is_pauli and len([*wires_of(gate)]) <= 3)


def _with_cx_for_cz(gate: Gate) -> Sequence[Gate]:
    if not _is_cz(gate):
        return [gate]
    control, target = sorted(gate.controls)
    turn = hadamard(target, gate.origin)
    return turn, flip(target, control, origin=gate.origin), turn
