"""
Pauli operators, and how Clifford gates move them.

After Aaronson and Gottesman, "Improved simulation of stabilizer circuits" (quant-ph/0406196).
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from ...dialects.gate.circuit import Gate, Kind, Wire
from ..gf2 import set_bits


class Pauli(NamedTuple):
    """i^turns times X on the wires of the mask `x`, times Z on those of `z`."""

    x: int = 0
    z: int = 0
    turns: int = 0

    def times(self, other: Pauli, turns: int = 0) -> Pauli:
        turns += self.turns + other.turns + 2 * (self.z & other.x).bit_count()
        return Pauli(self.x ^ other.x, self.z ^ other.z, turns % 4)

    def anticommutes(self, other: Pauli) -> bool:
        return (self.x & other.z ^ self.z & other.x).bit_count() % 2 == 1

    def negated(self) -> Pauli:
        return Pauli(self.x, self.z, self.turns ^ 2)

    def vector(self, width: int) -> int:
        """Without its sign, as one mask."""
        return self.x << width | self.z

    def after(self, gate: Gate) -> Pauli:
        """Conjugated by a CX, an H or an S."""
        x, z, turns = self
        if gate.kind is Kind.X:
            (control,), (target,) = gate.controls, gate.targets
            return Pauli(x ^ (x >> control & 1) << target, z ^ (z >> target & 1) << control, turns)
        if gate.kind is Kind.PHASE:
            turned = x & 1 << gate.controls[0]
            return Pauli(x, z ^ turned, (turns + bool(turned)) % 4)
        own = 1 << gate.targets[0]
        return Pauli(x ^ (x ^ z) & own, z ^ (x ^ z) & own, turns ^ 2 * bool(x & z & own))


def product(paulis: Iterable[Pauli]) -> Pauli:
    total = Pauli()
    for pauli in paulis:
        total = total.times(pauli)
    return total


def is_clifford(gate: Gate) -> bool:
    """Whether it is one of the Clifford gates of `clifford+t`, or a global phase."""
    kind, _, controls, angle, _ = gate
    if kind is Kind.PHASE:
        exact = (True, (2 * angle).is_integer(), angle == 1)
        return len(controls) < 3 and exact[len(controls)] and min(controls, default=0) >= 0
    if kind is Kind.X:
        return not controls or (len(controls) == 1 and controls[0] >= 0)
    return kind in (Kind.H, Kind.Y) and not controls


class Frame:
    """Where the Clifford gates so far take each wire's X and Z back to, at their start."""

    def __init__(self, width: int) -> None:
        self._xs = [Pauli(x=1 << wire) for wire in range(width)]
        self._zs = [Pauli(z=1 << wire) for wire in range(width)]

    def copy(self) -> Frame:
        frame = Frame(0)
        frame._xs, frame._zs = list(self._xs), list(self._zs)
        return frame

    def z_on(self, wire: Wire) -> Pauli:
        return self._zs[wire]

    def apply(self, gate: Gate) -> None:
        kind, targets, controls, angle, _ = gate
        xs, zs = self._xs, self._zs
        if kind is Kind.PHASE:
            if len(controls) == 2:
                a, b = controls
                xs[a], xs[b] = xs[a].times(zs[b]), xs[b].times(zs[a])
            elif controls:
                for _ in range(round(2 * angle) % 4):
                    xs[controls[0]] = xs[controls[0]].times(zs[controls[0]], 3)
            return
        (target,) = targets
        if kind is Kind.H:
            xs[target], zs[target] = zs[target], xs[target]
        elif controls:
            xs[controls[0]] = xs[controls[0]].times(xs[target])
            zs[target] = zs[target].times(zs[controls[0]])
        else:
            zs[target] = zs[target].negated()
            xs[target] = xs[target].negated() if kind is Kind.Y else xs[target]

    def forward(self, pauli: Pauli) -> Pauli:
        """What an operator at the start is after the gates."""
        x = sum(pauli.anticommutes(each) << wire for wire, each in enumerate(self._zs))
        z = sum(pauli.anticommutes(each) << wire for wire, each in enumerate(self._xs))
        factors = [self._xs[wire] for wire in set_bits(x)] + [self._zs[w] for w in set_bits(z)]
        return Pauli(x, z, (pauli.turns - product(factors).turns) % 4)
