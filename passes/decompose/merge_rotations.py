"""Shortens runs of one-qubit gates."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache

from ...dialects.gate.circuit import Circuit, Gate, Step, Wire, phase, wires_of
from ...support.angles import Angle, add_angles
from ...synthesis.costs import CLIFFORD_T
from ...synthesis.gates.clifford_t_words import with_fewest_rotations
from ...synthesis.gates.one_qubit import (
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
        if self.exact:
            return respell_runs(circuit, with_fewest_rotations)
        return respell_runs(circuit, _shorter, shortest=2)


def _shorter(word: Word) -> tuple[Word, Angle] | None:
    matrix = matrix_of(word)
    short = shortest_word(matrix)
    return (short, phase_between(matrix, matrix_of(short))) if len(short) < len(word) else None


def respell_runs(circuit: Circuit, respell: Respell, shortest: int = 1) -> Circuit:
    """Asks once about each distinct run that has at least `shortest` gates."""
    cached = cache(respell)
    return in_every_block(circuit, lambda steps: _respell(steps, cached, shortest))


def _respell(steps: Sequence[Step], respell: Respell, shortest: int) -> list[Step]:
    runs: list[list[int]] = []
    open_runs: dict[Wire, list[int]] = {}
    replaced: dict[int, Sequence[Step]] = {}
    global_angle = 0.0
    for index, step in enumerate(steps):
        if type(step) is Gate and (wire := lone_wire(step)) is not None:
            if wire in open_runs:
                open_runs[wire].append(index)
            else:
                run = open_runs[wire] = [index]
                runs.append(run)
        elif type(step) is Gate and not step.controls and not step.targets:
            global_angle = add_angles(global_angle, step.angle)
            replaced[index] = ()
        else:
            for wire in wires_of(step):
                open_runs.pop(wire, None)
    for run in [run for run in runs if len(run) >= shortest]:
        gates = [step for index in run if type(step := steps[index]) is Gate]
        if found := respell(tuple([(gate.kind, gate.angle) for gate in gates])):
            (wire,) = wires_of(gates[0])
            replaced.update(dict.fromkeys(run, ()))
            replaced[run[0]] = gates_of(found[0], wire, gates[0].origin)
            global_angle = add_angles(global_angle, found[1]) if found[1] else global_angle
    result = spliced(steps, replaced)
    return [*result, phase(global_angle)] if global_angle else result
