"""Decides which calls and loops stay."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby

from ...dialects.gate.call_graph import callees_first, rewritten, subcircuits_in, written_out
from ...dialects.gate.circuit import (
    Circuit,
    Conjugate,
    Controlled,
    Gate,
    If,
    Step,
    size_of,
    with_blocks,
)
from ...dialects.gate.subcircuits import Call, Definition, Repeat, Subcircuit, looped
from ...synthesis.structure.inlining import INLINE_BELOW, Site, worth_keeping
from ..base import CircuitPass

_PERIOD = 8
"""A small step is unrolled a multiple of this many times, after which even T has cancelled."""


@dataclass(frozen=True)
class InlineSmallCalls(CircuitPass):
    """
    Turns equal calls in a row into a loop, and inlines the calls that are not worth keeping.

    A call stays if its callee has at least `below` gates, and is used twice in the same way. One
    that is also undone, or is used only a few times within a kept one, must be 64 times as large.
    A loop's body is unrolled to `below` gates.
    """

    name = "inline-small-calls"
    needs_flat = False

    below: int = INLINE_BELOW

    def transform(self, circuit: Circuit) -> Circuit:
        return self.transform_all([Definition.in_place("", circuit)])[0].circuit

    def transform_all(self, roots: Sequence[Definition]) -> list[Definition]:
        rolled, sizes = dict[Definition, Definition](), _Sizes()
        for definition in callees_first(roots):
            # The body of a loop has no name, and needs one if it becomes a callee.
            is_named = bool(definition.name) or definition in roots
            rolled[definition] = definition if is_named else replace(definition, name="step")
            if subcircuits_in(circuit := definition.circuit):
                circuit = replace(circuit, steps=self._rolled(circuit.steps, rolled, sizes))
                rolled[definition] = replace(rolled[definition], circuit=circuit)
            sizes.of(rolled[definition])
        roots = [rolled[root] for root in roots]
        kept = worth_keeping(
            callees_first(roots)[::-1],
            lambda definition: _sites_in(definition.circuit.steps, 0),
            sizes.of,
            self.below,
        )

        def is_inlined(step: Subcircuit) -> bool:
            return type(step) is Call and step.definition not in kept

        return rewritten(roots, lambda definition: written_out(definition.circuit, is_inlined))

    def _rolled(
        self, steps: Sequence[Step], new: dict[Definition, Definition], sizes: _Sizes
    ) -> list[Step]:
        powers = [
            _as_power(replace(step, definition=new[step.definition]))
            if isinstance(step, Subcircuit)
            else (with_blocks(step, lambda block: self._rolled(block, new, sizes)), 1)
            for step in steps
        ]
        result: list[Step] = []
        for step, group in groupby(powers, lambda power: power[0]):
            run = list(group)
            if type(step) is Call and step.definition.is_in_place:
                result += self._repeated(
                    step, sizes.of(step.definition), sum(times for _, times in run)
                )
            else:
                result += [each for each, _ in run]
        return result

    def _repeated(self, call: Call, size: int, times: int) -> list[Step]:
        size = max(size, 1)
        stride = 1 if size >= self.below else -(-self.below // (size * _PERIOD)) * _PERIOD
        rounds, rest = divmod(times, stride)
        if rounds < 2:
            return [call] * times
        return [looped([call] * stride, rounds), *[call] * rest]


class _Sizes:
    """Gates once all is written out, where a wide one counts as one for each further control."""

    def __init__(self) -> None:
        self.of = cache(self._of_definition)

    def _of_definition(self, definition: Definition) -> int:
        return sum(map(self._of_step, definition.circuit.steps))

    def _of_step(self, step: Step) -> int:
        match step:
            case Gate():
                return max(1, len(step.controls) - 1)
            case Subcircuit():
                return step.runs * self.of(step.definition)
            case Conjugate(compute, action):
                return 2 * sum(map(self._of_step, compute)) + sum(map(self._of_step, action))
            case Controlled() | If():
                return sum([self._of_step(each) for block in step.blocks for each in block])
            case _:
                return size_of([step])


def _as_power(step: Subcircuit) -> tuple[Step, int]:
    """What is repeated and how often, seen through definitions that only run another."""
    times = 1
    while isinstance(step, Call | Repeat):
        definition, circuit = step.definition, step.definition.circuit
        if isinstance(step, Repeat):
            times *= step.times
            step = Call(definition, step.wires, origin=step.origin)
        inner = circuit.steps[0] if len(circuit.steps) == 1 else None
        is_plain = not step.adjoint and not step.controls and definition.is_in_place
        if not (is_plain and circuit.outputs == circuit.inputs and isinstance(inner, Subcircuit)):
            break
        if not inner.definition.is_in_place:
            break
        names = dict(zip(circuit.inputs, step.wires, strict=True))
        step = replace(inner, wires=tuple([names[wire] for wire in inner.wires]))
    return step, times


def _sites_in(steps: Sequence[Step], controls: int) -> Iterator[Site[Definition]]:
    for step in steps:
        match step:
            case Call():
                yield Site(step.definition, step.adjoint, controls + bool(step.controls))
            case Subcircuit(definition):
                yield Site(definition, False, controls)
                # What a loop calls counts as often as it runs, so that it stays and keeps its name.
                for site in _sites_in(definition.circuit.steps, controls):
                    yield site._replace(copies=step.runs)
            case Controlled():
                yield from _sites_in(step.body, controls + bool(step.controls))
            case Conjugate(compute, action):
                for site in _sites_in(compute, 0):
                    yield from (site, site._replace(is_adjoint=not site.is_adjoint))
                yield from _sites_in(action, controls)
            case If(_, then, otherwise):
                yield from _sites_in((*then, *otherwise), controls)
            case _:
                pass
