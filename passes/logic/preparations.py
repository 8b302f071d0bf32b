"""Finds the multiplexors and phases that prepare new qubits one after another."""

from __future__ import annotations

from collections.abc import Sequence
from collections.abc import Set as AbstractSet
from itertools import count

from ...dialects.gate.circuit import Gate, Kind, Step, Wire, wires_of
from ...dialects.logic.tables import Multiplex
from ...synthesis.tables.exclusive_arms import DEEPEST
from ...synthesis.tables.state_preparation import Layer, prepared


def with_phases_prepared(
    steps: Sequence[Step], start: int, zeros: AbstractSet[Wire]
) -> tuple[list[Gate], int] | None:
    """Gates for the steps from a multiplexor on, and where they end, if that saves a diagonal."""
    layers, end, read = list[Layer](), start, set[Wire]()
    for step in map(steps.__getitem__, range(start, len(steps))):
        expansion = step.expanded(count(), count()) if isinstance(step, Multiplex) else [step]
        gates = [gate for gate in expansion if type(gate) is Gate and gate.kind is not Kind.SWAP]
        if not gates:
            break
        # A phase where a qubit that is still zero is 1 never applies.
        unused = zeros - {layer.target for layer in layers}
        if gates[0].targets or unused.isdisjoint(gates[0].controls):
            target = gates[0].targets[0] if gates[0].targets else layers[-1].target
            if not layers or target != layers[-1].target:
                if target not in unused or target in read:
                    break
                layers.append(Layer(target, []))
            layers[-1].gates.extend(gates)
            read.update(wires_of(step))
        end += 1
    widths = [len(layer.selectors) for layer in layers]
    phases = sum(g.kind is Kind.PHASE and g.angle != 1 for layer in layers for g in layer.gates)
    is_dense = sum(2**width for width in widths) <= 2 * sum(len(each.gates) for each in layers)
    if not layers or max(widths) > DEEPEST or 2 * phases < 2 ** max(widths) or not is_dense:
        return None
    return prepared(layers, steps[start].origin), end
