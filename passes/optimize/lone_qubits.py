"""The states of qubits that are entangled with nothing."""

from __future__ import annotations

import cmath
import math
from typing import NamedTuple

from ...dialects.gate.circuit import Gate, Kind, Wire, flip, phase
from ...support.angles import Angle, from_radians, phase_factor

_ROUNDING = 1e-14
_ROOT_HALF = math.sqrt(0.5)


class State(NamedTuple):
    zero: complex
    one: complex

    def after(self, gate: Gate) -> State:
        """A phase acts through its only control. Other gates' controls are taken to hold."""
        zero, one = self
        match gate.kind:
            case Kind.X:
                return State(one, zero)
            case Kind.Y:
                return State(-1j * one, 1j * zero)
            case Kind.H:
                return State((zero + one) * _ROOT_HALF, (zero - one) * _ROOT_HALF)
            case Kind.PHASE:
                factor = phase_factor(gate.angle)
                if gate.controls[0] >= 0:
                    return State(zero, one * factor)
                return State(zero * factor, one)
            case _:
                half = phase_factor(gate.angle / 2)
                cos, sin = half.real, half.imag
                if gate.kind is Kind.RZ:
                    return State(zero * half.conjugate(), one * half)
                if gate.kind is Kind.RY:
                    return State(cos * zero - sin * one, sin * zero + cos * one)
                return State(cos * zero - 1j * sin * one, cos * one - 1j * sin * zero)

    def phase_from(self, other: State) -> Angle | None:
        """The angle of the factor that takes `other` to this state, if there is one."""
        if abs(self.zero * other.one - self.one * other.zero) > _ROUNDING:
            return None
        overlap = other.zero.conjugate() * self.zero + other.one.conjugate() * self.one
        return from_radians(cmath.phase(overlap))

    def eigenphase(self, gate: Gate) -> Angle | None:
        """The phase that the gate multiplies this state by, if that is all it does."""
        if gate.kind is Kind.RZ and (bit := self.bit) is not None:
            # Exact, where a detour through radians would round.
            return gate.angle * (bit - 0.5)
        return self.after(gate).phase_from(self)

    @property
    def bit(self) -> int | None:
        """Which basis state it is, up to a phase."""
        if abs(self.one) < _ROUNDING:
            return 0
        return 1 if abs(self.zero) < _ROUNDING else None


BASIS = State(1, 0), State(0, 1)


class LoneQubit:
    """A qubit that was in a basis state, and has since met only one-qubit gates."""

    def __init__(self, start: int) -> None:
        self.start = start
        self.state = BASIS[start]
        self.history: list[int] = []
        """Where those gates stand in the output."""

    def shortcut(self, wire: Wire, origin: str) -> list[Gate] | None:
        """Gates that do what the history did, if it ended in a basis state or in |+> or |->."""
        for bit in (0, 1):
            flips = [flip(wire, origin=origin)] * (bit != self.start)
            if (angle := self.state.phase_from(BASIS[bit])) is not None:
                return [*flips, phase(angle, origin=origin)]
            hadamard = Gate(Kind.H, (wire,), origin=origin)
            if (angle := self.state.phase_from(BASIS[bit].after(hadamard))) is not None:
                return [*flips, hadamard, phase(angle, origin=origin)]
        return None
