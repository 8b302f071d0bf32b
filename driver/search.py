"""Tries several default pipelines, and keeps the one that is best for `--optimize-for`."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from xdsl.passes import ModulePass

from ..backends.placement import width
from ..dialects.gate.circuit import Circuit, size_of
from ..support.errors import CompileError
from .fitting import Attempt, Fitting, Passes
from .pipeline import SHORT, Options
from .scores import score, size

_MOST_WORK = 300_000
"""Gates times passes: a few seconds' worth. No pipeline is begun that would likely go past it."""
_SLOW_PASSES = {
    "synthesize-logic": 30,
    "reduce-t-count": 20,
    "schedule-layers": 4,
    "balance-fan-outs": 4,
}
"""How many others each counts as."""
_ALWAYS_TRIED = 2
_TINY_LADDER, _SMALL_LADDER = 400, 4000
"""Gates times widths: a fraction of the start-up time, and about two seconds."""

_MOST_GROWTH, _SMALL = 10, 1000
"""For the fewest qubits, a circuit may grow this many times, and by this many gates more."""


class Search:
    """
    No one pipeline is best on every program: sharing an AND makes some circuits deeper, and others
    much shallower. So the objective's own is compared with the others', and with lower levels.
    """

    def __init__(
        self,
        start: Circuit,
        transform: Callable[[Circuit, Passes], Circuit],
        options: Options,
        closing: Sequence[ModulePass],
        *,
        has_logic: bool,
    ) -> None:
        self._start, self._uncached, self._options = start, transform, options
        self._closing, self._has_logic = closing, has_logic
        self._done: dict[Passes, list[tuple[Circuit, Circuit]]] = {}
        self._work = 0

    def best(self) -> Attempt:
        attempts: list[Attempt] = []
        refusals: list[CompileError] = []
        for index, rival in enumerate(self._rivals()):
            if index >= _ALWAYS_TRIED and self._work + self._work // index > _MOST_WORK:
                break
            try:
                attempts += self._attempts(rival, is_first=not index)
            except CompileError as error:
                refusals.append(error)
        if not attempts:
            raise refusals[0]
        distinct = list({id(each.circuit): each for each in attempts}.values())
        if len(distinct) == 1:
            return distinct[0]
        return min(distinct, key=lambda each: score(each.circuit, self._options))

    def _rivals(self) -> Iterator[Options]:
        options = self._options
        if not options.compares_pipelines:
            yield from filter(None, [options, options.rival_without_ands])
            return
        objectives = dict.fromkeys([options.objective, options.usual_objective, "cx", "t"])
        # The fewest qubits are found by narrowing the usual pipeline.
        objectives.pop("qubits", None)
        for level in reversed(range(options.level + 1)):
            for objective in objectives:
                yield (rival := replace(options, level=level, optimize_for=objective))
                if options.objective == "t" and rival.rival_without_ands:
                    yield rival.rival_without_ands

    def _attempts(self, rival: Options, *, is_first: bool) -> Iterator[Attempt]:
        fitting = Fitting(
            self._start, self._transform, rival, self._closing, has_logic=self._has_logic
        )
        most = rival.max_qubits
        attempt = self._cheapest(fitting, most)
        yield attempt
        if passes := tuple(self._options.layering()):
            layered = self._transform(attempt.circuit, passes)
            if most is None or width(layered) <= most:
                yield Attempt(attempt.passes + passes, layered)
        if self._options.objective == "qubits" and is_first:
            yield from self._ever_narrower(fitting, attempt)

    def _cheapest(self, fitting: Fitting, most: int | None) -> Attempt:
        """
        A small circuit is chosen from a ladder that is the same for every limit.

        So more room only adds candidates. If the circuit is tiny, that holds without a limit too.
        """
        options = self._options
        is_plain = not (options.compares_pipelines or options.keeps_calls)
        work = fitting.ladder_work() if is_plain else math.inf
        work *= _SLOW_PASSES["reduce-t-count"] if options.objective == "t" else 1
        is_short = options.tries_narrower and size_of(self._start.steps) <= SHORT
        is_tiny = is_short and work <= _TINY_LADDER
        if is_tiny or (most is not None and work <= _SMALL_LADDER):
            rungs = fitting.ladder()
            found = [next(rungs)]
            room = math.inf if most is None else most
            if is_tiny or width(found[0].circuit) > room:
                found += rungs
            if found := [each for each in found if width(each.circuit) <= room]:
                return min(found, key=lambda each: score(each.circuit, options))
        return fitting.unlimited() if most is None else fitting.best(most)

    def _ever_narrower(self, fitting: Fitting, best: Attempt) -> Iterator[Attempt]:
        """Goes up from the least width in doubling strides, and then halves the gap."""
        largest = _MOST_GROWTH * size(best.circuit) + _SMALL

        def is_affordable(most: int, circuit: Circuit) -> bool:
            return size(circuit, most if self._options.decomposes else None) <= largest

        low, stride = fitting.least_width(), 0
        while low < (high := width(best.circuit)):
            most = min(low + stride, (low + high) // 2)
            if found := fitting.within(most, partial(is_affordable, most)):
                yield (best := found)
                if self._work > 3 * _MOST_WORK:
                    return
            else:
                low, stride = most + 1, 2 * stride + 1

    def _transform(self, circuit: Circuit, passes: Passes) -> Circuit:
        """Pipelines share the stages on which they agree."""
        done = self._done.setdefault(passes, [])
        for before, after in done:
            if before is circuit or before == circuit:
                return after
        after = self._uncached(circuit, passes)
        weight = sum(_SLOW_PASSES.get(each.name, 1) for each in passes)
        self._work += max(size_of(circuit.steps), size_of(after.steps)) * weight
        done.append((circuit, after))
        return after
