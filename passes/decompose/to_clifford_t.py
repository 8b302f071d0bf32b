"""The gate set `clifford+t`."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_UP, Context

from xdsl.ir import Operation

from ...dialects.gate.call_graph import rewritten, runs_of, subcircuits_in
from ...dialects.gate.circuit import Circuit, Gate, Kind, Step, Wire, phase, walk, wires_of
from ...dialects.gate.origins import span_of_origin
from ...dialects.gate.subcircuits import Definition
from ...support.advice import advise
from ...support.angles import Angle, format_radians
from ...support.errors import CompileError, Note
from ...support.limits import Limit
from ...synthesis.costs import CLIFFORD_T, CX, is_exact
from ...synthesis.gates.clifford_t_words import approximation, named, with_fewest_rotations
from ...synthesis.gates.one_qubit import Letter, Word
from ..base import CircuitPass
from .blocks import in_every_block, is_outside, spliced
from .fold_phases import FoldPhases
from .merge_rotations import respell_runs
from .to_cx import RebaseToCx

DEFAULT_PRECISION = 1e-8
_FINEST_SHARE = 2e-15
"""An angle is a float, so one rotation cannot be matched more closely."""
_NEARLY_EXACT = 1e-6
"""In radians. An angle so close to an exact one was probably meant to be that."""


@dataclass(frozen=True)
class RebaseToCliffordT(CircuitPass):
    """
    Leaves only Clifford+T gates: exactly where the angles allow, and otherwise by gridsynth.

    `precision` bounds the operator norm of the whole circuit's error, global phase included. It is
    shared evenly by the rotations that need it. If an angle within 1e-6 of an exact one has to be
    approximated, one warning names the precision that would round it.
    """

    name = "rebase-to-clifford-t"

    precision: float = DEFAULT_PRECISION

    def transform(self, circuit: Circuit) -> Circuit:
        return self._rebase([Definition.in_place("", circuit)])[0].circuit

    def transform_all(self, roots: Sequence[Definition]) -> list[Definition]:
        if any(subcircuits_in(root.circuit) for root in roots):
            return self._rebase(roots)
        return super().transform_all(roots)

    def must_rewrite(self, op: Operation) -> bool:
        return is_outside(CLIFFORD_T, op)

    def _rebase(self, roots: Sequence[Definition]) -> list[Definition]:
        if not 0 < self.precision < 1:
            raise CompileError(
                None, f"the precision must lie between 0 and 1, not {self.precision}"
            )
        roots = rewritten(roots, lambda definition: _with_few_rotations(definition.circuit))
        words = self._approximations(roots)

        def spell(word: Word) -> tuple[Word, Angle]:
            letters: list[Letter] = []
            global_angle = 0.0
            for letter in word:
                replacement, angle = words.get(letter, ((letter,), 0.0))
                letters += replacement
                global_angle += angle
            return named(letters), global_angle

        def spelled(definition: Definition) -> Circuit:
            circuit = in_every_block(respell_runs(definition.circuit, spell), _with_cz)
            return replace(circuit, gate_set=CLIFFORD_T)

        return rewritten(roots, spelled)

    def _approximations(self, roots: Sequence[Definition]) -> dict[Letter, tuple[Word, Angle]]:
        """A rotation's error counts each time that it runs."""
        uses, written, size = Counter[Angle](), Counter[Angle](), 0
        origins: dict[Angle, str] = {}
        for definition, runs in runs_of(roots).items():
            size += len(definition.circuit.steps)
            for step in walk(definition.circuit.steps):
                if type(step) is Gate and step.controls and not is_exact(step.angle):
                    uses[step.angle] += runs
                    written[step.angle] += 1
                    origins.setdefault(step.angle, step.origin)
        words: dict[Letter, tuple[Word, Angle]] = {}
        budget, left = self.precision, uses.total()
        near_misses: list[Angle] = []
        for angle in sorted(uses, key=_rounding_error):
            share, excess = budget / left, _excess(angle)
            if (error := _rounding_error(angle)) <= share:
                # What rounding does not use of its share goes to the other rotations.
                word = ((Kind.PHASE, angle - excess),), excess / 2
                budget, left = budget - error * uses[angle], left - uses[angle]
            elif share < _FINEST_SHARE:
                raise CompileError(
                    None,
                    f"a precision of {self.precision:g} is too fine for {left:,} inexact rotations;"
                    f" {left * _FINEST_SHARE * 2:.0e} can be met",
                )
            else:
                word = approximation(angle, share - _FINEST_SHARE / 2)
                near_misses += [angle] if abs(excess) * math.pi <= _NEARLY_EXACT else []
            words[Kind.PHASE, angle] = word
            size += written[angle] * (len(word[0]) - 1)
            Limit.GATES.check(size)
        if near_misses:
            span = span_of_origin(origins[near_misses[0]])
            length = len(words[Kind.PHASE, near_misses[0]][0])
            advise(self.name, Note(span, _advice_on(near_misses, length, uses)))
        return words


def _advice_on(near_misses: Sequence[Angle], length: int, uses: Mapping[Angle, int]) -> str:
    """The first of them takes so many gates, and the last is the farthest from an exact angle."""
    enough, spent, left = 0.0, 0.0, sum(uses.values())
    for angle in sorted(uses, key=_rounding_error):
        enough = max(enough, spent + _rounding_error(angle) * left)
        spent, left = spent + _rounding_error(angle) * uses[angle], left - uses[angle]
        if angle == near_misses[-1]:
            break
    precision = float(Context(1, ROUND_UP).create_decimal(enough * 1.001))
    angle, others = near_misses[0], len(near_misses) - 1
    return (
        f"the angle {angle * math.pi:.10g} is within {abs(_excess(angle)) * math.pi:.1g} of"
        f" {format_radians(angle - _excess(angle))}, but approximating it takes {length} gates;"
        f" --precision {precision:g} would make it exact" + f", and {others} more" * bool(others)
    )


def _with_few_rotations(circuit: Circuit) -> Circuit:
    if circuit.gate_set != CX:
        circuit = RebaseToCx().transform(circuit)
    return FoldPhases().transform(respell_runs(circuit, with_fewest_rotations))


def _excess(angle: Angle) -> Angle:
    return math.remainder(angle, 0.25)


def _rounding_error(angle: Angle) -> float:
    return abs(_excess(angle)) * math.pi / 2


def _with_cz(steps: Sequence[Step]) -> list[Step]:
    """A CX whose target has an H on either side is a CZ."""
    replaced: dict[int, Sequence[Step]] = {}
    last_hadamard: dict[Wire, int] = {}
    opened: dict[Wire, tuple[int, int, Gate]] = {}
    for index, step in enumerate(steps):
        if type(step) is Gate and step.kind is Kind.H:
            (wire,) = step.targets
            if wire in opened:
                first, middle, cx = opened.pop(wire)
                replaced[first] = replaced[index] = ()
                replaced[middle] = (phase(1.0, *cx.controls, wire, origin=cx.origin),)
            else:
                last_hadamard[wire] = index
            continue
        for wire in wires_of(step):
            opened.pop(wire, None)
            first = last_hadamard.pop(wire, None)
            is_target = type(step) is Gate and step.controls and step.targets == (wire,)
            if first is not None and is_target and type(step) is Gate:
                opened[wire] = first, index, step
    return spliced(steps, replaced)
