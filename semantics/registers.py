"""
Classical registers as part of a result.

Each random bit that is shown doubles the runs that must be kept apart. Where all together would
make too many, each bit is shown with the outputs alone. A comparison then goes on to groups of bits
that hold every pair, to see which bits go together.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import Any, TypeVar

from ..support.limits import Limit, LimitExceeded, limits
from .base import Meaning, RegisterBit
from .equivalence import TypeMismatch, Verdict, compare

Result = TypeVar("Result")

View = Sequence[RegisterBit]

_FEW_BITS = 12
_AMPLITUDES_TO_TRY = 1 << 16
"""Many bits are given up on early, unless most of them are certain."""
_MOST_BITS_TO_PAIR, _BLOCK = 32, 3


def all_bits(registers: Mapping[str, int]) -> View:
    return [(name, index) for name, width in registers.items() for index in range(width)]


def in_views(registers: Mapping[str, int], look: Callable[[View], Result]) -> list[Result]:
    """What `look` makes of all the bits at once, or else of each."""
    bits = all_bits(registers)
    if len(bits) < 2:
        return [look(bits)]
    whole = _if_small(look, [bits], gives_up_early=len(bits) > _FEW_BITS)
    return whole or [look([bit]) for bit in bits]


def _if_small(
    look: Callable[[View], Result], views: Iterable[View], *, gives_up_early: bool
) -> list[Result]:
    """Nothing if a view takes too many amplitudes."""
    most = min(Limit.AMPLITUDES.most, _AMPLITUDES_TO_TRY)
    try:
        with limits({Limit.AMPLITUDES: most} if gives_up_early else {}):
            return [look(view) for view in views]
    except LimitExceeded as error:
        if error.limit is not Limit.AMPLITUDES:
            raise
    return []


def _with_every_pair(bits: View) -> list[View]:
    blocks = [bits[start : start + _BLOCK] for start in range(0, len(bits), _BLOCK)]
    return [[*first, *second] for first, second in combinations(blocks, 2)]


def values_in(view: View, bits: int, registers: Mapping[str, int]) -> dict[str, str]:
    """Such as `{"syn": "01"}`, or `{"syn[1]": "1"}` if the view has only a part of the register."""
    values: dict[str, str] = {}
    shown = Counter(name for name, _ in view)
    for position, (name, index) in enumerate(view):
        label = f"{name}[{index}]" if shown[name] < registers[name] else name
        values[label] = values.get(label, "") + str(bits >> position & 1)
    return values


def spell_result(output: str, values: Mapping[str, str]) -> str:
    return " ".join(filter(None, [output, *(f"{name}={bits}" for name, bits in values.items())]))


def without(meaning: Meaning, names: Iterable[str]) -> Meaning:
    hidden = set(names)
    return replace(
        meaning, registers={n: w for n, w in meaning.registers.items() if n not in hidden}
    )


def compare_with_registers(left: Meaning, right: Meaning, **options: Any) -> Verdict:
    """Takes the options of `compare`. Both sides must have the same registers."""
    registers = left.registers
    if dict(registers) != dict(right.registers):
        raise TypeMismatch(
            f"one has {_listed(registers)}, and the other {_listed(right.registers)}"
        )
    width = left.output_shape.width
    if width != right.output_shape.width:
        return compare(left, right, **options)

    def look(view: View) -> Verdict:
        def add_registers(output: str, key: int) -> str:
            return spell_result(output, values_in(view, key >> width, registers))

        verdict = compare(left.showing(view), right.showing(view), **options)
        return replace(verdict, output_shape=left.output_shape, add_registers=add_registers)

    verdicts = in_views(registers, look)
    if 1 < len(verdicts) <= _MOST_BITS_TO_PAIR and all(verdicts):
        verdicts += _if_small(look, _with_every_pair(all_bits(registers)), gives_up_early=True)
    worst = min(verdicts, key=lambda each: (bool(each), each.is_exhaustive))
    return replace(worst, is_bit_by_bit=len(verdicts) > 1)


def _listed(registers: Mapping[str, int]) -> str:
    return ", ".join(f"bit[{width}] {name}" for name, width in registers.items()) or "no register"
