"""
Whether two meanings are the same.

Equality of two operators or channels on an input state is a polynomial identity in its amplitudes.
So where they differ at all, they differ on almost every superposition of all the values. A
difference on one value is diluted in such a probe, so a probe that is not quite the same on both
sides is split until each part is cleared. Types with too many values for that are sampled.
"""

from __future__ import annotations

import cmath
import math
import random
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum
from functools import partial
from heapq import heappop, heappush
from itertools import combinations, count

from ..support.shapes import Product, Shape, Sum, encodings, format_bits, is_encoding
from .base import Meaning, Mixture, State
from .mixtures import combine, density, distribution, overlap, weight

TOLERANCE = 1e-6

_MOST_VALUES = 1 << 12
"""Up to this many, every value is in every probe."""
_FULL_PROBES = 2
_SAMPLED_PROBES = 24
_LEAST_SAMPLED_PROBES = 3
_GATES_TO_SAMPLE = 2_000_000
"""Probes times gates. Longer circuits get fewer probes."""
_MOST_SPLITS = 32
_CANCELLATION = 1e-7
"""A distance below this is lost in the rounding of the overlaps that give it."""
_VALUES_PER_SAMPLE = 4
_MOST_SHOWN = 8


class Aspect(Enum):
    """What is compared."""

    AMPLITUDES = "amplitudes"
    DENSITY = "density matrices"
    OUTCOMES = "outcomes"


@dataclass(frozen=True)
class Difference:
    """An input, as simple as could be found, and what each side makes of it."""

    input: State
    left: Mixture
    right: Mixture
    is_global_phase: bool
    """The two sides agree on everything else."""


@dataclass(frozen=True)
class Verdict:
    """True if no difference was found."""

    aspect: Aspect
    input_shape: Shape
    output_shape: Shape
    difference: Difference | None
    sampled: int | None
    """How many values were tried, if not all were."""
    is_exhaustive: bool = True
    """Whether a difference on any one value that was tried would have shown."""
    is_bit_by_bit: bool = False
    """Whether the registers were too many to compare at once."""
    add_registers: Callable[[str, int], str] | None = None
    """Adds to a spelled output what the bits above it hold."""

    def __bool__(self) -> bool:
        return self.difference is None

    def __str__(self) -> str:
        return self.describe()

    def describe(
        self,
        names: tuple[str, str] = ("left", "right"),
        spell_input: Callable[[int], str] | None = None,
        spell_output: Callable[[int], str] | None = None,
    ) -> str:
        """Values are written as bits unless there is a way to spell them."""
        if (found := self.difference) is None:
            alone = ", taking the bits of the registers a few at a time" * self.is_bit_by_bit
            return f"the same {self.aspect.value}{self._coverage()}{alone}"
        spell_input = spell_input or partial(format_bits, width=self.input_shape.width)
        spell_value = spell_output or partial(format_bits, width=self.output_shape.width)

        def spell_result(key: int) -> str:
            value = spell_value(key % (1 << self.output_shape.width))
            return self.add_registers(value, key) if self.add_registers else value

        head = "global phases" if found.is_global_phase else self.aspect.value
        lines = [f"different {head}"]
        if self.input_shape.width:
            lines[0] += f" on the input {format_state(found.input, spell_input)}"
        for name, mixture in zip(names, (found.left, found.right), strict=True):
            lines.append(f"  {name}: {self._format_result(mixture, spell_result)}")
        return "\n".join(lines)

    def _coverage(self) -> str:
        values = self.input_shape.count
        if self.sampled is not None:
            total = values if values < 10**9 else f"about 2^{round(math.log2(values))}"
            return f" on a sample of {self.sampled} of {total} inputs"
        if not self.is_exhaustive:
            return f" on sampled superpositions of the {values} inputs; one alone may differ more"
        return f" on all {values} inputs" * (values > 1)

    def _format_result(self, mixture: Mixture, spell: Callable[[int], str]) -> str:
        if not any(mixture):
            return "always an error"
        if self.aspect is Aspect.OUTCOMES:
            chances = sorted(distribution(mixture).items())
            return _elided(
                [f"{spell(key) or '()'} with {chance:.6f}" for key, chance in chances], ", "
            )
        states = [format_state(state, spell) for state in mixture if state]
        return states[0] if len(states) == 1 else f"a mixture of {_elided(states, ' and ')}"


def format_amplitude(amplitude: complex) -> str:
    digits = 6 if abs(amplitude) > 1e-4 else 12
    real, imaginary = round(amplitude.real, digits) + 0.0, round(amplitude.imag, digits) + 0.0
    if real and imaginary:
        return f"({real:g}{imaginary:+g}i)"
    return f"{imaginary:g}i" if imaginary else f"{real:g}"


def format_state(state: State, spell: Callable[[int], str], most: int = _MOST_SHOWN) -> str:
    terms = [f"{format_amplitude(state[key])} |{spell(key)}>" for key in sorted(state)]
    return _elided([term.removeprefix("1 ") for term in terms], " + ", most).replace(" + -", " - ")


def _elided(parts: list[str], separator: str, most: int = _MOST_SHOWN) -> str:
    return separator.join(parts if len(parts) <= most else [*parts[:most], "..."])


class TypeMismatch(ValueError):
    """The two sides take or give different numbers of bits, or each has inputs of its own."""


def compare(
    left: Meaning,
    right: Meaning,
    *,
    measured: bool = False,
    up_to_phase: bool = False,
    tolerance: float = TOLERANCE,
    input_shape: Shape | None = None,
) -> Verdict:
    """
    Compares amplitudes if both are pure, outcomes if they are `measured`, else density matrices.

    Only encodings of `input_shape` are tried; by default, of the side that has fewer values.
    """
    widths = [(side.input_shape.width, side.output_shape.width) for side in (left, right)]
    if widths[0] != widths[1]:
        raise TypeMismatch(
            "one takes {} bits to {}, and the other {} to {}".format(*widths[0], *widths[1])
        )
    shape = input_shape or min(left.input_shape, right.input_shape, key=lambda each: each.count)
    is_exact = left.is_pure and right.is_pure and not up_to_phase
    aspect = Aspect.OUTCOMES if measured else Aspect.AMPLITUDES if is_exact else Aspect.DENSITY

    def gap(state: State, aspect: Aspect = aspect) -> float:
        return distance(left.run(state), right.run(state), aspect)

    def differs(state: State, aspect: Aspect = aspect) -> bool:
        # Written so that a NaN counts as a difference.
        return not gap(state, aspect) <= tolerance

    probes = list(_probes(shape, max(left.gates, right.gates)))
    tried = dict.fromkeys(value for probe in probes for value in probe)
    for side in {left.input_shape, right.input_shape} - {shape} if input_shape is None else ():
        if (
            stray := next((each for each in tried if not is_encoding(side, each)), None)
        ) is not None:
            bits = format_bits(stray, shape.width)
            raise TypeMismatch(
                f"the input {bits} is a value of {shape.text} but not of {side.text}"
            )
    difference = None
    failing, is_exhaustive = _search(probes, gap, tolerance, aspect)
    if failing is not None:
        finer = None
        if aspect is Aspect.AMPLITUDES:
            # The phase of one value is no global phase if it differs from that of another.
            beside = _normalized({next(iter(tried)): 1 + 0j} | failing)
            candidates = (failing, beside, *probes)
            finer = next((each for each in candidates if differs(each, Aspect.DENSITY)), None)
        witness = _simplest(finer or failing, differs)
        is_phase = aspect is Aspect.AMPLITUDES and finer is None
        difference = Difference(witness, left.run(witness), right.run(witness), is_phase)
    sampled = len(tried) if len(tried) < shape.count else None
    return Verdict(aspect, shape, left.output_shape, difference, sampled, is_exhaustive)


def _search(
    probes: Iterable[State], gap: Callable[[State], float], tolerance: float, aspect: Aspect
) -> tuple[State | None, bool]:
    """A state on which the sides are too far apart, and else whether every value was cleared."""
    suspects: list[tuple[float, int, State]] = []
    arrivals = count()

    def is_too_far(state: State) -> bool:
        size = gap(state)
        share = min(map(abs, state.values())) ** (1 if aspect is Aspect.AMPLITUDES else 2)
        if size > tolerance * share / 2 and len(state) > 1:
            heappush(suspects, (-size / share, next(arrivals), state))
        return not size <= tolerance

    failing = next(filter(is_too_far, probes), None)
    split = set[frozenset[int]]()
    while failing is None and suspects and len(split) < _MOST_SPLITS:
        state = heappop(suspects)[2]
        if frozenset(state) not in split:
            split.add(frozenset(state))
            failing = next(filter(is_too_far, _halves(state, aspect)), None)
    return failing, all(frozenset(state) in split for _, _, state in suspects)


def _halves(state: State, aspect: Aspect) -> Iterator[State]:
    """Without a global phase, a value's phase shows only beside another, so both keep the first."""
    keys = list(state)
    kept = keys[:1] if aspect is not Aspect.AMPLITUDES and len(keys) > 2 else []
    middle = (len(kept) + len(keys)) // 2
    for half in keys[len(kept) : middle], keys[middle:]:
        yield _normalized({key: state[key] for key in kept + half})


def distance(left: Mixture, right: Mixture, aspect: Aspect) -> float:
    if aspect is Aspect.OUTCOMES:
        first, second = distribution(left), distribution(right)
        return sum(abs(first.get(key, 0) - second.get(key, 0)) for key in first | second) / 2
    if aspect is Aspect.AMPLITUDES:
        terms = [*((1, state) for state in left), *((-1, state) for state in right)]
        return math.sqrt(weight(combine(*terms)))
    states = left + right
    if sum(len(state) ** 2 for state in states) <= len(states) * sum(map(len, states)):
        return math.sqrt(weight(combine((1, density(left)), (-1, density(right)))))

    if (estimate := _estimated_distance(left, right)) < _CANCELLATION:
        return estimate

    def product(first: Mixture, second: Mixture) -> float:
        return sum(abs(overlap(one, other)) ** 2 for one in first for other in second)

    return math.sqrt(abs(product(left, left) + product(right, right) - 2 * product(left, right)))


def _estimated_distance(left: Mixture, right: Mixture) -> float:
    """Of density matrices, by what their difference does to a random vector: no digits cancel."""
    rng = random.Random(0)
    vector = {key: cmath.rect(1, rng.uniform(0, math.tau)) for each in left + right for key in each}
    sides = ((1, left), (-1, right))
    terms = [(sign * overlap(each, vector), each) for sign, side in sides for each in side]
    return math.sqrt(weight(combine(*terms)))


def _probes(shape: Shape, gates: int) -> Iterator[State]:
    rng = random.Random(0)

    def superposition(values: list[int]) -> State:
        state = {v: cmath.rect(rng.uniform(0.5, 1.5), rng.uniform(0, math.tau)) for v in values}
        return _normalized(state)

    if shape.count == 1:
        yield dict.fromkeys(encodings(shape), 1 + 0j)
    elif 1 < shape.count <= _MOST_VALUES:
        yield from (superposition(list(encodings(shape))) for _ in range(_FULL_PROBES))
    elif shape.count:
        # Long runs of zeros and ones reach the carries and controls that fair bits never do.
        affordable = max(_LEAST_SAMPLED_PROBES, _GATES_TO_SAMPLE // (gates + 1))
        for index in range(min(_SAMPLED_PROBES, affordable)):
            bias = (0.5, 0.0, 1.0, 0.5, 0.05, 0.95)[index % 6]
            biases = [bias, *(rng.choice((0.02, 0.5, 0.98)) for _ in range(_VALUES_PER_SAMPLE - 1))]
            yield superposition([_random_value(shape, rng, each) for each in biases])


def _random_value(shape: Shape, rng: random.Random, bias: float) -> int:
    value, pending = 0, [(shape, 0)]
    while pending:
        part, offset = pending.pop()
        if isinstance(part, Product):
            pending += (part.left, offset), (part.right, offset + part.left.width)
        elif isinstance(part, Sum):
            tag = int(rng.random() < bias)
            tag = tag if part.arm(tag).count else 1 - tag
            value |= tag << offset
            pending.append((part.arm(tag), offset + 1))
    return value


def _normalized(state: State) -> State:
    return combine((1 / math.sqrt(weight(state)), state))


def _simplest(state: State, differs: Callable[[State], bool]) -> State:
    """Any difference shows on one value or on a superposition of two."""
    while len(state) > 2:
        keys = sorted(state)
        quarters = [keys[len(keys) * k // 4 : len(keys) * (k + 1) // 4] for k in range(4)]
        halves = (one + other for one, other in combinations(quarters, 2))
        smaller = (_normalized({key: state[key] for key in half}) for half in halves)
        if (found := next(filter(differs, smaller), None)) is None:
            return state
        state = found
    plain: list[State] = [{key: 1} for key in sorted(state)]
    if len(state) == 2:
        plain += (_normalized({min(state): 1, max(state): factor}) for factor in (1, 1j))
    return next(filter(differs, plain), state)
