"""Walks over the definitions that a circuit's calls and loops run, and rewrites of them all."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count

from ...support.limits import Limit
from .circuit import Alloc, Block, Circuit, Gate, Release, Step, walk, with_blocks
from .subcircuits import Definition, Subcircuit


def subcircuits_in(circuit: Circuit) -> list[Subcircuit]:
    others = [step for step in circuit.steps if type(step) is not Gate]
    return [step for step in walk(others) if isinstance(step, Subcircuit)]


def callees_first(roots: Iterable[Definition]) -> list[Definition]:
    """The roots and all that they run, each once."""
    return _callees_first(roots, lambda definition: definition.circuit)


def _callees_first(
    roots: Iterable[Definition], circuit_of: Callable[[Definition], Circuit]
) -> list[Definition]:
    order: list[Definition] = []
    seen = set[Definition]()
    pending = [(root, False) for root in roots][::-1]
    while pending:
        definition, is_done = pending.pop()
        if is_done:
            order.append(definition)
        elif definition not in seen:
            seen.add(definition)
            pending.append((definition, True))
            pending += [(s.definition, False) for s in subcircuits_in(circuit_of(definition))][::-1]
    return order


def runs_of(roots: Sequence[Definition]) -> dict[Definition, int]:
    """How often each definition runs if each root runs once, counting both arms of a test."""
    runs = dict.fromkeys(roots, 1)
    for definition in reversed(callees_first(roots)):
        for step in subcircuits_in(definition.circuit):
            runs[step.definition] = runs.get(step.definition, 0) + runs[definition] * step.runs
    return runs


def qubits_around(roots: Sequence[Definition]) -> dict[Definition, int]:
    """For each definition, the most qubits that are held outside it while it runs."""
    around = dict.fromkeys(roots, 0)
    for definition in reversed(callees_first(roots)):
        held = around[definition] + len(definition.circuit.inputs)
        for step in walk(definition.circuit.steps):
            held += (type(step) is Alloc) - (type(step) is Release)
            if isinstance(step, Subcircuit):
                outside = held - len(step.wires)
                around[step.definition] = max(around.get(step.definition, 0), outside)
    return around


def rewritten(
    roots: Sequence[Definition], rewrite: Callable[[Definition], Circuit]
) -> list[Definition]:
    """Rewrites each definition once, and a caller before what it then still runs."""
    circuits: dict[Definition, Circuit] = {}
    new: dict[Definition, Definition] = {}

    def visit(definition: Definition) -> Circuit:
        circuits[definition] = rewrite(definition)
        return circuits[definition]

    def relinked(steps: Sequence[Step]) -> Block:
        return tuple(
            replace(step, definition=new[step.definition])
            if isinstance(step, Subcircuit)
            else with_blocks(step, relinked)
            for step in steps
        )

    order = _callees_first(roots, visit)
    for definition in order:
        circuit = circuits[definition]
        inner = [step.definition for step in subcircuits_in(circuit)] if len(order) > 1 else ()
        if any(new[each] is not each for each in inner):
            circuit = replace(circuit, steps=relinked(circuit.steps))
        is_same = circuit is definition.circuit
        new[definition] = definition if is_same else replace(definition, circuit=circuit)
    return [new[root] for root in roots]


def written_out(circuit: Circuit, chosen: Callable[[Subcircuit], bool]) -> Circuit:
    """With the steps of the chosen calls and loops in their place, at any depth."""
    if not any(map(chosen, subcircuits_in(circuit))):
        return circuit
    wires, bits = count(circuit.unused_wire()), count(circuit.unused_bit())
    room, is_clean = 4 * Limit.GATES.most, circuit.clean_releases

    def block(steps: Sequence[Step]) -> Block:
        nonlocal room, is_clean
        result: list[Step] = []
        pending = list(reversed(steps))
        while pending:
            step = pending.pop()
            if (
                isinstance(step, Subcircuit)
                and chosen(step)
                and (inner := step.expanded(wires, bits)) is not None
            ):
                is_clean &= step.definition.circuit.clean_releases
                room -= len(inner)
                if room < 0:
                    raise Limit.GATES.exceeded()
                pending += reversed(inner)
            else:
                result.append(with_blocks(step, block))
        return tuple(result)

    steps = block(circuit.steps)
    return replace(circuit, steps=steps, clean_releases=is_clean)
