"""What each kernel computes, in plain Python. Qualtran's environment imports this too."""

import ast
import cmath
import math
import random
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

State = dict[int, complex]
"""Amplitudes by basis state. Qubit 0 is the lowest bit."""


def _data(kernel: str, name: str) -> list[Any]:
    text = (Path(__file__).parent / "kernels" / f"{kernel}.qunity").read_text(encoding="utf-8")
    return ast.literal_eval(re.findall(rf"def #{name} := (\[.*?\]) end", text, re.DOTALL)[0])


TABLE: list[int] = _data("qrom64", "table")
SBOX: list[int] = _data("sbox_inplace", "sbox")
CLAUSES: list[tuple[int, ...]] = _data("sat20", "clauses")
EDGES: list[tuple[int, int]] = _data("colour10", "edges")
NETWORK: list[tuple[int, int]] = _data("sort8x4", "network")
AMPLITUDES: list[float] = _data("stateprep32", "amplitudes")
MODULUS_32, MODULUS_16, FACTOR_16 = 3060399401, 60491, 12345


def packed(values: Sequence[int], widths: Sequence[int]) -> int:
    return sum(value << sum(widths[:k]) for k, value in enumerate(values))


@dataclass(frozen=True)
class Function:
    """Takes little-endian registers to registers and a sign."""

    inputs: Sequence[int]
    outputs: Sequence[int]
    values: Callable[..., Sequence[int]]
    is_negated: Callable[..., bool] = lambda *_: False
    choices: Sequence[Sequence[int]] = ()
    """The valid values of each input, where not all are."""
    rare: Sequence[Sequence[int]] = ()
    """Inputs that matter, and that a random sample would miss."""

    def samples(self) -> list[Sequence[int]]:
        rng = random.Random(0)
        choices = self.choices or [range(2**width) for width in self.inputs]
        drawn = [[_draw(rng, each) for each in choices] for _ in range(12)]
        return [*drawn, *([each[end] for each in choices] for end in (0, -1)), *self.rare]

    def probe(self) -> tuple[State, State]:
        """A superposition of the samples, and what becomes of it."""
        rng = random.Random(1)
        before: State = {}
        after: State = {}
        for given in self.samples():
            amplitude = cmath.exp(1j * rng.uniform(0, math.tau))
            before[packed(given, self.inputs)] = amplitude
            sign = -1 if self.is_negated(*given) else 1
            after[packed(self.values(*given), self.outputs)] = sign * amplitude
        return before, after


@dataclass(frozen=True)
class Preparation:
    outputs: Sequence[int]
    state: Callable[[], State]

    def probe(self) -> tuple[State, State]:
        return {0: 1}, self.state()


def _draw(rng: random.Random, choices: Sequence[int]) -> int:
    """`random.choice` refuses a range that is longer than a machine word."""
    return rng.randrange(choices.stop) if isinstance(choices, range) else rng.choice(choices)


def _less(width: int) -> Function:
    registers = width, width, 1
    return Function(
        registers, registers, lambda a, b, flag: (a, b, flag ^ (a < b)), rare=[(6, 7, 0), (7, 6, 0)]
    )


def _satisfies(x: int) -> bool:
    return all(any((x >> abs(v) - 1 & 1) == (v > 0) for v in clause) for clause in CLAUSES)


def _sorted(*given: int) -> Sequence[int]:
    numbers, flags = list(given), []
    for low, high in NETWORK:
        flags.append(int(numbers[high] < numbers[low]))
        numbers[low], numbers[high] = sorted((numbers[low], numbers[high]))
    return *numbers, *flags


def _euclid(a: int, b: int) -> Sequence[int]:
    x, y = a, b
    for _ in range(4):
        x, y = (x, y - x) if x < y else (x - y, y)
    return a, b, x, y


def _order_of_two_mod_21() -> State:
    state: State = {}
    for exponent in range(6):
        powers = range(exponent, 1024, 6)
        for phase in range(1024):
            amplitude = sum(cmath.exp(-1j * math.tau * e * phase / 1024) for e in powers)
            state[packed((phase, 2**exponent % 21), (10, 5))] = amplitude
    return state


def modular_product(width: int) -> Function:
    modulus = 2**width - 5
    return Function(
        [width] * 2,
        [width] * 3,
        lambda a, b: (a, b, a * b % modulus),
        choices=[range(2**width), range(modulus)],
    )


FUNCTIONS: dict[str, Function | Preparation] = {
    "less32": _less(32),
    "less128": _less(128),
    "cadd32": Function((1, 32, 32), (1, 32, 32), lambda c, a, b: (c, a, (b + c * a) % 2**32)),
    "sub32": Function((32, 32), (32, 32), lambda a, b: (a, (b - a) % 2**32)),
    "mul16": Function((16, 16), (16, 16, 16), lambda a, b: (a, b, a * b % 2**16)),
    "modadd32": Function(
        (32, 32), (32, 32), lambda a, b: (a, (a + b) % MODULUS_32), choices=[range(MODULUS_32)] * 2
    ),
    "cmodmul16": Function(
        (1, 16),
        (1, 16),
        lambda c, x: (c, x * FACTOR_16**c % MODULUS_16),
        choices=[range(2), range(MODULUS_16)],
    ),
    "qrom64": Function([6], (6, 8), lambda x: (x, TABLE[x]), rare=[[x] for x in range(64)]),
    "sbox_inplace": Function([8], [8], lambda x: [SBOX[x]]),
    "sat20": Function([20], [20], lambda x: [x], _satisfies, rare=[[28225]]),
    "colour10": Function(
        [2] * 10,
        [2] * 10,
        lambda *colours: colours,
        lambda *colours: all(colours[u] != colours[v] for u, v in EDGES),
        choices=[(0, 1, 3)] * 10,
        rare=[(0, 1, 0, 1, 3, 1, 0, 3, 3, 1)],
    ),
    "sort8x4": Function([4] * 8, [4] * 8 + [1] * len(NETWORK), _sorted),
    "gcd8x4": Function([8] * 2, [8] * 4, _euclid),
    "stateprep32": Preparation([5], lambda: dict(enumerate(AMPLITUDES))),
    "ising_select": Function(
        (4, 6),
        (4, 6),
        lambda k, s: (k, s ^ 1 << k - 5 if 5 <= k < 11 else s),
        lambda k, s: k < 5 and s >> k & 3 in (1, 2),
        rare=[(k, 0b010101) for k in range(16)],
    ),
    "shor21": Preparation((10, 5), _order_of_two_mod_21),
}
