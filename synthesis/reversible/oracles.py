"""
Chooses how to apply an XOR-AND graph to qubits, for an objective and a number of ancillas.

The usual way computes every product, acts, and runs the computation backwards (Bennett, IBM Journal
of Research and Development 17, 525). Where nothing is left to undo, the second half is saved.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache, cached_property, partial

from ...dialects.logic.graph import ZERO, Graph, Signal, parity, signal_of
from ..logic.logic_minimization import unshared
from ..logic.xor_and_graphs import Builder, first_nodes, folded
from .eager_cleanup import eagerly, leaving_no_garbage
from .guards import uncrossed, with_guards_last
from .in_place_evaluation import Evaluation, Role, Stuck
from .oracle_plans import Plan, with_uncomputation
from .pebbling import Act, Move, in_order, within
from .products import Network, balanced, fused

_WIDEST_RELAXED = 3
"""Up to so many controls, a gate that is undone again costs what its ANDs do, with no ancilla."""
_MOST_WORK = 600
"""Plans times ANDs, for those that are made only in case they are cheaper than a wider one."""
_MOST_NEIGHBOURS = 4
_AS_GOOD = 1.05
"""A plan that is this close to the cheapest will not be beaten by computing products again."""
_CONTROLLING_ALL = 3
"""About how many times dearer a plan gets if a control has to go on all of its gates."""


class Use(Enum):
    FLIP = auto()
    WRITE = auto()
    """A flip of targets that are zero."""
    SIGN = auto()
    CONTROL = auto()
    """The one output is given once, as controls."""
    UPDATE = auto()


@dataclass(frozen=True)
class Request:
    graph: Graph
    use: Use
    objective: str = "cx"
    dynamic: bool = False
    shared: tuple[int, ...] = ()
    """The inputs that the controlled gates read too, and so must find as they were."""
    is_controlled: bool = False
    is_garbage: bool = False
    """Whether the inputs are discarded, so that optimisation will delete what undoes the ANDs."""


_Maker = Callable[[float, bool], Plan | None]
"""Takes the settings of an `Evaluation`."""

_Family = Callable[[int], Plan | None]
"""Plans that get narrower and dearer as the number grows."""


class Planner:
    """Makes each plan once, and only if the choice depends on it."""

    def __init__(self, request: Request) -> None:
        self._request = request
        self._graph = folded(request.graph)
        self._size = len(self._graph.ands)
        self._chosen: dict[float, Plan] = {}

    def best(self, room: float) -> Plan:
        """With at most so many ancillas, or else with as few as can be."""
        if room not in self._chosen:
            self._chosen[room] = self._choose(-1 if self._request.objective == "qubits" else room)
        return self._chosen[room]

    def _choose(self, room: float) -> Plan:
        ideal = min(self._roomy, key=partial(self._rank, math.inf))
        if self._rank(room, ideal) == self._rank(math.inf, ideal):
            return ideal
        plans, tried = list(self._roomy), room
        for family in self._sharing:
            plans += self._first_within(family, room)
        best = min(plans, key=partial(self._rank, room))
        is_too_wide, cost, *_ = self._rank(room, best)
        if not is_too_wide and cost <= _AS_GOOD * self._rank(math.inf, ideal)[1]:
            return best
        while True:
            for family in self._repeating:
                plans += self._first_within(family, tried)
            least = min(plan.ancillas for plan in plans)
            if least <= room or least == tried + 1:
                return min(plans, key=partial(self._rank, max(room, least)))
            tried = least - 1

    def _first_within(self, family: _Family, room: float) -> Iterator[Plan]:
        """The first that fits and its neighbours, or the last. Wide gates want a spare qubit."""
        last, tries = self._size, min(_MOST_WORK // (self._size + 1), _MOST_NEIGHBOURS)
        for most in (room, room - 1):
            is_far_enough, index = partial(_is_far_enough, family, most), last
            if is_far_enough(last):
                # Bisection never leads to a later plan when there is more room.
                index = bisect_left(range(last), True, key=is_far_enough)
            nearby = range(max(index - 1, 0), min(index + tries, last) + 1)
            yield from filter(None, map(family, nearby))
            plan = family(index)
            if plan is None or self._rank(room, plan)[1:] == self._rank(math.inf, plan)[1:]:
                return

    def _rank(self, room: float, plan: Plan) -> tuple[int, ...]:
        request = self._request
        cx, t = plan.cost(room, request.dynamic)
        if request.is_controlled and plan.results is not None:
            cx, t = _CONTROLLING_ALL * cx, _CONTROLLING_ALL * t
        first = {"t": t, "depth": request.objective == "depth" and plan.depth}
        return plan.ancillas > room, first.get(request.objective, cx), plan.ancillas, cx

    @cached_property
    def _graphs(self) -> list[Graph]:
        return list(dict.fromkeys([self._graph, with_guards_last(self._graph)]))

    @property
    def _widths(self) -> list[tuple[float, float]]:
        """The most factors of a product and of a term. Only an AND of two can be measured away."""
        return [(_WIDEST_RELAXED, math.inf), *[(2, 2)] * self._request.dynamic]

    @cached_property
    def _uncomputing(self) -> list[_Maker]:
        if self._request.use is Use.UPDATE:
            return []
        networks = [self._network(self._graph, *widest) for widest in self._widths]
        if self._request.objective == "depth":
            networks.append(balanced(self._network(self._graph, math.inf, math.inf)))
        schedules = [list(in_order(network)) for network in networks]
        for moves in schedules if self._request.is_garbage else ():
            # An input can then be made just before its first AND, and be discarded after its last.
            moves.sort(key=lambda move: move.act is Act.OUTPUT)
        return [
            cache(partial(self._uncomputed, *each))
            for each in zip(networks, schedules, strict=True)
        ]

    @cached_property
    def _garbage_free(self) -> list[_Maker]:
        if self._request.use in (Use.SIGN, Use.CONTROL):
            return []
        graphs = map(self._with_all_results, self._graphs)
        networks = [fused(graph, *widest) for graph in graphs for widest in self._widths]
        games = [(network, leaving_no_garbage(network)) for network in networks]
        return [
            cache(partial(self._direct, each, moves)) for each, moves in games if moves is not None
        ]

    @cached_property
    def _roomy(self) -> list[Plan]:
        """Those that may be the best where qubits are not short."""
        request, makers = self._request, self._uncomputing
        if request.use is Use.UPDATE or (len(self._graph.outputs) > 1 and not request.is_garbage):
            makers = makers + self._garbage_free
        plans: list[Plan | None] = []
        for make in makers:
            plans.append(in_place := make(0, False))
            if in_place is None or self._likes_ancillas:
                plans.append(make(self._size, False))
            if in_place is not None and in_place.could_share_more:
                plans.append(make(0, True))
        return list(filter(None, plans))

    @cached_property
    def _sharing(self) -> list[_Family]:
        """Those that put ever more products in place."""
        makers = self._uncomputing + self._garbage_free
        return [
            partial(self._in_place, make, thrift) for make in makers for thrift in (False, True)
        ]

    @cached_property
    def _repeating(self) -> list[_Family]:
        """Those that compute ever more products again."""
        if self._request.use is Use.UPDATE:
            return []
        graphs = dict.fromkeys(map(uncrossed, self._graphs))
        eager = [self._network(graph, _WIDEST_RELAXED, math.inf) for graph in graphs]
        pebbled = [
            self._network(self._graph, most, math.inf) for most in (_WIDEST_RELAXED, math.inf)
        ]
        if len((copied := unshared(self._graph)).ands) > self._size:
            pebbled.append(self._network(copied, math.inf, math.inf))
        return [
            *(cache(partial(self._eager, network)) for network in eager),
            *(cache(partial(self._pebbled, network)) for network in pebbled),
        ]

    @property
    def _likes_ancillas(self) -> bool:
        return self._request.dynamic or self._request.objective == "depth"

    def _in_place(self, make: _Maker, is_thrifty: bool, count: int) -> Plan | None:
        return make(self._size - count if self._likes_ancillas else 0, is_thrifty)

    def _eager(self, network: Network, count: int) -> Plan | None:
        return self._uncomputed(network, eagerly(network, count, self._final(network)))

    def _pebbled(self, network: Network, fewer: int) -> Plan | None:
        found = within(network, self._size - fewer, self._final)
        return None if found is None else self._uncomputed(*found)

    def _network(self, graph: Graph, widest: float, widest_term: float) -> Network:
        is_product = len(graph.outputs[0]) == 1 if self._request.use is Use.CONTROL else True
        return fused(graph, widest, widest_term, has_terms=is_product)

    def _final(self, network: Network) -> list[Signal]:
        """What is read at once in the middle: the shared inputs, and then the controls."""
        if self._request.use is not Use.CONTROL:
            return []
        factors = [factor for node in network.terms for factor in network.products[node]]
        shared = [signal_of(position + 1) for position in self._request.shared]
        return shared + (factors or list(network.outputs))

    def _uncomputed(
        self,
        network: Network,
        moves: Sequence[Move],
        clean_up_to: float = 0,
        is_thrifty: bool = False,
    ) -> Plan | None:
        request = self._request
        if request.use is Use.CONTROL:
            moves = [move for move in moves if move.act not in (Act.TERM, Act.OUTPUT)]
        with suppress(Stuck):
            done = Evaluation(network, moves, self._final(network), clean_up_to, is_thrifty)
            if request.use is Use.CONTROL:
                split = len(request.shared)
                done.frame.read_only = done.frame.settle(done.final_slots[:split], request.shared)
                done.act(0, done.frame.gather(done.final_slots[split:]))
            plan = _plan_of(done)
            roles = Counter(plan.roles) if request.is_garbage else with_uncomputation(plan.roles)
            return replace(plan, roles=roles + self._roles_of_actions(plan))

    def _roles_of_actions(self, plan: Plan) -> Counter[tuple[Role, int]]:
        use, roles, begun = self._request.use, Counter[tuple[Role, int]](), set[int]()
        for output, controls in (action for stage in plan.stages for action in stage.actions):
            is_zero = use is Use.WRITE and output not in begun
            width = max(len(controls) - (use is Use.SIGN), 0)
            roles[Role.FROM_ZERO if is_zero else Role.LONE, width] += 1
            begun.add(output)
        return roles

    def _with_all_results(self, graph: Graph) -> Graph:
        """A graph whose outputs are what the wires end with: the inputs, and then the targets."""
        builder, use = Builder(), self._request.use
        outputs, _ = builder.include(graph)
        inputs = first_nodes(graph.inputs)
        if use is Use.FLIP:
            inputs |= {max(builder.add(None)): graph.inputs + k for k in range(len(outputs))}
        kept = list(map(signal_of, inputs))
        if use is Use.WRITE:
            return builder.graph(inputs, kept + outputs)
        changes = [ZERO] * (len(kept) - len(outputs)) + outputs
        return builder.graph(inputs, list(map(parity, zip(kept, changes, strict=True))))

    def _direct(
        self, network: Network, moves: Sequence[Move], clean_up_to: float, is_thrifty: bool
    ) -> Plan | None:
        with suppress(Stuck):
            done = Evaluation(network, moves, network.outputs, clean_up_to, is_thrifty)
            results = done.frame.settle(done.final_slots, range(network.inputs))
            return replace(_plan_of(done), results=results[network.inputs :])


def _is_far_enough(family: _Family, room: float, index: int) -> bool:
    return (plan := family(index)) is None or plan.ancillas <= room


def _plan_of(done: Evaluation) -> Plan:
    stages, frame = done.stages(), done.frame
    xors = sum(len(controls) == 1 for stage in stages for _, controls in stage.compute)
    roles = done.roles + Counter({(Role.LONE, 1): xors})
    return Plan(stages, roles, range(frame.inputs, len(frame.columns)), None, done.could_share_more)
