"""Decides which calls and loops stay."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from ...dialects.gate.circuit import Circuit, Conjugate, Controlled, If, Step, with_blocks
from ...dialects.gate.subcircuits import (
    Call,
    Definition,
    Repeat,
    Subcircuit,
    callees_first,
    looped,
    rewritten,
    subcircuits_in,
    written_out,
)
from ...synthesis.inlining import INLINE_BELOW, Site, worth_keeping
from ..base import CircuitPass

_PERIOD = 8
"""A small step is unrolled a multiple of this many times, after which even T has cancelled."""


@dataclass(frozen=True)
class InlineSmallCalls(CircuitPass):
    """
    Turns equal calls in a row into a loop, and inlines the calls that are not worth keeping.

    A call stays if its callee has at least `below` gates, and is used twice in the same way. One
    that is also undone must be 64 times as large. A loop's body is unrolled to `below` gates.
    """

    name = "inline-small-calls"
    needs_flat = False

    below: int = INLINE_BELOW

    def transform(self, circuit: Circuit) -> Circuit:
        return self.transform_all([Definition.in_place("", circuit)])[0].circuit

    def transform_all(self, roots: Sequence[Definition]) -> list[Definition]:
        rolled: dict[Definition, Definition] = {}
        for definition in callees_first(roots):
            rolled[definition] = definition
            if subcircuits_in(circuit := definition.circuit):
                circuit = replace(circuit, steps=self._rolled(circuit.steps, rolled))
                rolled[definition] = replace(definition, circuit=circuit)
        roots = [rolled[root] for root in roots]
        kept = worth_keeping(
            callees_first(roots)[::-1],
            lambda definition: _sites_in(definition.circuit.steps, False),
            lambda definition: definition.size,
            self.below,
        )

        def is_inlined(step: Subcircuit) -> bool:
            return type(step) is Call and step.definition not in kept

        return rewritten(roots, lambda definition: written_out(definition.circuit, is_inlined))

    def _rolled(self, steps: Sequence[Step], new: dict[Definition, Definition]) -> list[Step]:
        powers = [
            _as_power(replace(step, definition=new[step.definition]))
            if isinstance(step, Subcircuit)
            else (with_blocks(step, lambda block: self._rolled(block, new)), 1)
            for step in steps
        ]
        result: list[Step] = []
        for step, group in groupby(powers, lambda power: power[0]):
            run = list(group)
            if type(step) is Call and step.definition.is_in_place:
                result += self._repeated(step, sum(times for _, times in run))
            else:
                result += [each for each, _ in run]
        return result

    def _repeated(self, call: Call, times: int) -> list[Step]:
        size = max(call.definition.size, 1)
        stride = 1 if size >= self.below else -(-self.below // (size * _PERIOD)) * _PERIOD
        rounds, rest = divmod(times, stride)
        if rounds < 2:
            return [call] * times
        return [looped([call] * stride, rounds), *[call] * rest]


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


def _sites_in(steps: Sequence[Step], is_controlled: bool) -> Iterator[Site[Definition]]:
    for step in steps:
        match step:
            case Call(definition, _, adjoint, controls):
                yield Site(definition, adjoint, is_controlled or bool(controls))
            case Subcircuit(definition):
                yield Site(definition, False, is_controlled)
                # What a loop calls counts twice, so that it stays and keeps its name.
                yield from _sites_in(definition.circuit.steps, is_controlled)
            case Controlled(controls, body):
                yield from _sites_in(body, is_controlled or bool(controls))
            case Conjugate(compute, action):
                for site in _sites_in(compute, False):
                    yield from (site, site._replace(is_adjoint=not site.is_adjoint))
                yield from _sites_in(action, is_controlled)
            case If(_, then, otherwise):
                yield from _sites_in((*then, *otherwise), is_controlled)
            case _:
                pass
