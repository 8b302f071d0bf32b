"""
Random steps that can fail, with flags that depend on each other.

Ancillas are computed from the data and from each other, and never uncomputed. One is released as
zero if it is so in every run that succeeds, wherever the flags that tell this are tested.
"""

import random
from collections.abc import Iterator

from xdsl_qopt.dialects.gate.circuit import (
    Alloc,
    Fate,
    Gate,
    If,
    Kind,
    Measure,
    Release,
    Step,
    flip,
    phase,
    wire_of,
    wires_of,
)


def failing_steps(
    rng: random.Random, width: int, fresh: Iterator[int], bits: range = range(0)
) -> list[Step]:
    """On the wires below `width`. They may measure into the `bits`, and test them."""
    data, ancillas = list(range(width)), [next(fresh) for _ in range(rng.randint(2, 5))]
    steps: list[Step] = []
    # A copy is what makes one flag tell of another ancilla.
    copy_chance = rng.choice([0.3, 0.6, 0.9])
    for index, ancilla in enumerate(ancillas):
        known = data + ancillas[:index]
        if index and rng.random() < copy_chance:
            steps.append(flip(ancilla, rng.choice([ancillas[index - 1], *ancillas[:index]])))
        else:
            steps += [flip(ancilla, *_controls(rng, known)) for _ in range(rng.choice([1, 1, 2]))]
        steps += [_use(rng, data, [*known, ancilla], bits) for _ in range(rng.choice([0, 0, 1]))]
    steps += [_use(rng, data, data + ancillas, bits) for _ in range(rng.randint(0, 4))]
    fates = _fates(rng, _reachable(width, steps), ancillas)
    for ancilla in rng.sample(ancillas, len(ancillas)):
        uses = [k for k, step in enumerate(steps) if ancilla in wires_of(step)]
        end = rng.choice([uses[-1] + 1, rng.randint(uses[-1] + 1, len(steps)), len(steps)])
        steps.insert(end, Release(ancilla, fates[ancilla]))
        steps.insert(uses[0], Alloc(ancilla))
    return steps


def constructs_of(steps: list[Step]) -> set[str]:
    fates = [step.fate for step in steps if isinstance(step, Release)]
    last_flag = max((k for k, fate in enumerate(fates) if fate is Fate.FLAG), default=0)
    found = {
        "several flags": fates.count(Fate.FLAG) > 1,
        "zero only on success": Fate.ZERO in fates,
        "released before its flag": Fate.ZERO in fates[:last_flag],
        "measurements": any(isinstance(step, Measure) for step in steps),
    }
    return {name for name, is_there in found.items() if is_there}


def _controls(rng, wires):
    chosen = rng.sample(wires, min(len(wires), rng.choice([1, 1, 2, 2, 3])))
    return tuple(~wire if rng.random() < 0.12 else wire for wire in chosen)


def _use(rng, data, readable, bits):
    target, roll = rng.choice(data), rng.random()
    if bits and roll < 0.25:
        return Measure(rng.choice(readable), rng.choice(bits))
    if bits and roll < 0.35:
        return If(rng.choice(bits), (Gate(rng.choice([Kind.X, Kind.H]), (target,)),))
    if roll < 0.55:
        return phase(rng.choice([1, 0.5, 0.25]), *_controls(rng, readable))
    if roll < 0.7:
        return Gate(Kind.H, (target,))
    return flip(target, *_controls(rng, [wire for wire in readable if wire != target]))


def _reachable(width, steps):
    """All basis states in which the steps can end, and maybe more."""
    states = set(range(1 << width))
    for step in steps:
        gate = step.then[0] if isinstance(step, If) else step
        if not isinstance(gate, Gate) or not gate.targets:
            continue
        target = 1 << gate.targets[0]
        if gate.kind is Kind.X and gate is step:
            states = {s ^ target if _hold(gate.controls, s) else s for s in states}
        else:
            states |= {state ^ target for state in states}
    return states


def _hold(controls, state):
    return all((state >> wire_of(control) & 1) == (control >= 0) for control in controls)


def _fates(rng, states, ancillas):
    fates, flag_chance = {}, rng.choice([0, 0.5, 1])
    for ancilla in rng.choice([ancillas[::-1], rng.sample(ancillas, len(ancillas))]):
        passing = {state for state in states if not state >> ancilla & 1}
        if passing and (not fates or rng.random() < flag_chance):
            fates[ancilla], states = Fate.FLAG, passing
    for ancilla in [each for each in ancillas if each not in fates]:
        is_zero = not any(state >> ancilla & 1 for state in states)
        fates[ancilla] = Fate.ZERO if is_zero else Fate.DISCARD
    return fates
