"""Shortens runs of one-qubit gates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from ...dialects.gate.circuit import Circuit, Gate, Step, Wire, phase, wires_of
from ...support.angles import Angle, add_angles
from ...synthesis.clifford_t_words import with_fewest_rotations
from ...synthesis.costs import CLIFFORD_T
from ...synthesis.one_qubit import (
    Word,
    gates_of,
    lone_wire,
    matrix_of,
    phase_between,
    shortest_word,
)
from ..base import CircuitPass
from .blocks import in_every_block, spliced

Respell = Callable[[Word], tuple[Word, Angle] | None]
"""Another word and a global phase for a word, or None to keep it."""


@dataclass(frozen=True)
class MergeRotations(CircuitPass):
    """
    Replaces each run of one-qubit gates by at most three, where that is shorter.

    With `exact`, it spells each in Clifford gates and phases, with the fewest inexact angles and
    then the fewest T gates. A circuit that is in the gate set `clifford+t` stays as it is.
    """

    name = "merge-rotations"

    exact: bool = False

    def transform(self, circuit: Circuit) -> Circuit:
        if circuit.gate_set == CLIFFORD_T:
            return circuit
        return respell_runs(circuit, with_fewest_rotations if self.exact else _shorter)


def _shorter(word: Word) -> tuple[Word, Angle] | None:
    if len(word) < 2:
        return None
    matrix = matrix_of(word)
    short = shortest_word(matrix)
    return (short, phase_between(matrix, matrix_of(short))) if len(short) < len(word) else None


def respell_runs(circuit: Circuit, respell: Respell) -> Circuit:
    """Asks once about each distinct run."""
    cached = cache(respell)
    return in_every_block(circuit, lambda steps: _respell(steps, cached))


def _respell(steps: Sequence[Step], respell: Respell) -> list[Step]:
    runs: list[tuple[Wire, list[int], list[Gate]]] = []
    open_runs: dict[Wire, tuple[Wire, list[int], list[Gate]]] = {}
    replaced: dict[int, Sequence[Step]] = {}
    global_angle = 0.0
    for index, step in enumerate(steps):
        if type(step) is Gate and (wire := lone_wire(step)) is not None:
            if (run := open_runs.get(wire)) is None:
                run = open_runs[wire] = wire, [], []
                runs.append(run)
            run[1].append(index)
            run[2].append(step)
        elif type(step) is Gate and not step.controls and not step.targets:
            global_angle = add_angles(global_angle, step.angle)
            replaced[index] = ()
        else:
            for wire in wires_of(step):
                open_runs.pop(wire, None)
    for wire, indices, gates in runs:
        if found := respell(tuple([(gate.kind, gate.angle) for gate in gates])):
            replaced.update(dict.fromkeys(indices, ()))
            replaced[indices[0]] = gates_of(found[0], wire, gates[0].origin)
            global_angle = add_angles(global_angle, found[1]) if found[1] else global_angle
    result = spliced(steps, replaced)
    return [*result, phase(global_angle)] if global_angle else result
