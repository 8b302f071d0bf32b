"""Two arms run as one exactly where one is the other on negated qubits."""

import random

from random_circuits import assert_same_meaning

from xdsl_qopt.dialects.gate.circuit import Circuit, Controlled, Gate, flip
from xdsl_qopt.synthesis.structure.flattening import flatten

WIRES = tuple(range(7))


def choice(first, second, first_guard=(), second_guard=()):
    arms = [Controlled((0, *first_guard), first), Controlled((~0, *second_guard), second)]
    return Circuit(WIRES, arms, WIRES)


def counter(sign):
    return tuple(flip(k, *(sign(low) for low in range(1, k))) for k in range(5, 0, -1))


def test_counting_up_or_down_takes_one_counter():
    before = choice(counter(lambda wire: wire), counter(lambda wire: ~wire))
    after = flatten(before)
    assert_same_meaning(before, after)
    assert sum(type(step) is Gate and len(step.controls) > 1 for step in after.steps) == 3


def test_random_arms_keep_their_meaning():
    for seed in range(60):
        rng = random.Random(seed)
        first = tuple(flip(*rng.sample(WIRES[1:6], rng.randint(1, 3))) for _ in range(4))
        negated = set(rng.sample(WIRES[1:6], 3))
        second = tuple(
            gate._replace(controls=tuple(~c if c in negated else c for c in gate.controls))
            for gate in (first if seed % 2 else first[::-1])
        )
        before = choice(first, second, (6,), (rng.choice((6, ~6)),))
        assert_same_meaning(before, flatten(before))
