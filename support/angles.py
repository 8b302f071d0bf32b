"""
Angles, as floats in half-turns: 1.0 is pi.

In this unit every angle of Clifford+T and of a Fourier transform is exact, at the speed of floats.
"""

import cmath
import math
from fractions import Fraction
from functools import lru_cache

Angle = float

_ROUNDING = 1e-14
_QUARTER_TURNS = {0.0: 1 + 0j, 0.5: 1j, 1.0: -1 + 0j, -0.5: -1j}


def wrap(angle: Angle, period: float = 2.0) -> Angle:
    """The equal angle in (-period/2, period/2]. Phases have period 2, and rotations 4."""
    wrapped = math.remainder(angle, period)
    return period / 2 if wrapped == -period / 2 else wrapped + 0.0


@lru_cache(maxsize=1024)
def add_angles(first: Angle, second: Angle, period: float = 2.0) -> Angle:
    """The wrapped sum. Rounding errors near multiples of pi/4 vanish; tiny terms do not."""
    total = first + second
    nearest = round(total * 4) / 4
    if abs(total - nearest) <= _ROUNDING * min(abs(first), abs(second)):
        total = nearest
    return wrap(total, period)


def multiple_of(angle: Angle, times: int) -> Angle:
    """The wrapped product, which a product of floats would round before it is wrapped."""
    return wrap(float(Fraction(angle) * times % 2))


def from_radians(radians: float, *, strictly: bool = False) -> Angle:
    """
    For angles that were computed numerically: those next to a multiple of pi/8 snap to it.

    `strictly` allows for the last digit only, for an angle that will be multiplied.
    """
    angle = radians / math.pi
    nearest = round(angle * 8) / 8
    noise = 2 * math.ulp(nearest) if strictly else _ROUNDING
    return nearest if abs(angle - nearest) < noise else angle


def phase_factor(angle: Angle) -> complex:
    wrapped = wrap(angle)
    return _QUARTER_TURNS.get(wrapped) or cmath.exp(1j * math.pi * wrapped)


@lru_cache(maxsize=4096)
def format_radians(angle: Angle) -> str:
    """As people write it: `3*pi/4` where that is exact, and a decimal otherwise."""
    ratio = Fraction(angle).limit_denominator(1 << 20)
    if float(ratio) != angle or abs(ratio.numerator) > 1 << 12:
        radians = angle * math.pi
        short = float(f"{radians:.15g}")
        return repr(short if short / math.pi == angle else radians)
    if not ratio:
        return "0"
    factor = {1: "", -1: "-"}.get(ratio.numerator, f"{ratio.numerator}*")
    return f"{factor}pi" + (f"/{ratio.denominator}" if ratio.denominator > 1 else "")
