"""Finds the cheapest of several default pipelines whose circuit is within `--max-qubits`."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import count, takewhile
from typing import NamedTuple

from xdsl.passes import ModulePass

from ..backends.placement import width
from ..dialects.gate.circuit import Circuit, size_of
from ..passes.gate.fold_controls import FoldControls
from ..support.errors import CompileError
from .pipeline import Options, for_any_language
from .scores import score, size

_MOST_CORRECTIONS = 3
_MOST_LADDER_GROWTH = 3
_SMALL = 1000
_MOST_AS_WRITTEN = 400
_MARGIN = 1.3
"""How many times the smallest a circuit may be before decomposition, and still end up the best."""

Passes = tuple[ModulePass, ...]


class Attempt(NamedTuple):
    passes: Passes
    circuit: Circuit


def _before_t_count(passes: Passes) -> tuple[Passes, Passes]:
    """The passes before `reduce-t-count`, and the rest."""
    first = tuple(takewhile(lambda each: each.name != "reduce-t-count", passes))
    return first, passes[len(first) :]


def _visible(circuit: Circuit) -> int:
    """No circuit for the same program is narrower, unless it measures early."""
    return max(len(circuit.inputs), len(circuit.outputs))


class Fitting:
    """
    The width is settled before decomposition, which keeps to its limit and takes the most time.

    So only what is narrow enough is decomposed, and a program that cannot fit is refused early.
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
        self._start, self._transform = Attempt((), start), transform
        self._options, self._closing, self._has_logic = options, closing, has_logic
        self._optimized: list[tuple[Circuit, bool, Attempt]] = []

    def unlimited(self) -> Attempt:
        return self._then(self._optimize(None, folds=True), self._decomposition(None))

    def ladder_work(self) -> int:
        """About how many gates the `ladder` has to compile, at most."""
        roomy = self._optimize(None, folds=True).circuit
        return size(roomy) * (width(roomy) - _visible(roomy) + 1)

    def ladder(self) -> Iterator[Attempt]:
        """Ever narrower circuits, which depend on no limit. It ends where they grow too dear."""
        attempt = self.unlimited()
        largest = _MOST_LADDER_GROWTH * size(attempt.circuit)
        while attempt:
            yield attempt
            if (most := width(attempt.circuit) - 1) < _visible(attempt.circuit):
                return
            attempt = self.within(most, lambda circuit: size(circuit) <= largest)

    def least_width(self) -> int:
        return self._narrow_enough(0)[1]

    def within(self, most: int, is_affordable: Callable[[Circuit], bool]) -> Attempt | None:
        """What is too large even before decomposition is not decomposed."""
        narrow = [each for each in self._narrow_enough(most)[0] if is_affordable(each.circuit)]
        best = self._best_decomposed(narrow, most)
        return (
            best if best and width(best.circuit) <= most and is_affordable(best.circuit) else None
        )

    def best(self, most: int) -> Attempt:
        roomy = self._optimize(None, folds=True)
        if width(roomy.circuit) <= most:
            decomposing, finishing = _before_t_count(self._decomposition(None))
            if width((unlimited := self._then(roomy, decomposing)).circuit) <= most:
                unlimited = self._then(unlimited, finishing)
                if width(unlimited.circuit) <= most:
                    return unlimited
        narrow, narrowest = self._narrow_enough(most)
        best = self._best_decomposed(narrow, most)
        if best and (narrowest := width(best.circuit)) <= most:
            return best
        enough = next(qubits for qubits in count(narrowest) if self._narrow_enough(qubits)[0])
        raise CompileError(
            None, f"this program needs {enough} qubits, but --max-qubits allows {most}"
        )

    def _best_decomposed(self, attempts: Sequence[Attempt], most: int) -> Attempt | None:
        """The slower a stage is, the fewer go through it."""
        if len(attempts) > 1:
            sizes = [size(each.circuit, most) for each in attempts]
            attempts = [
                a for a, s in zip(attempts, sizes, strict=True) if s <= _MARGIN * min(sizes)
            ]
        decomposing, finishing = _before_t_count(self._decomposition(most)[1:])
        done = [self._then(each, decomposing) for each in attempts]
        if len(done) > 1:
            done.sort(key=lambda each: (width(each.circuit) > most, self._cost(each)))
        return self._then(done[0], finishing) if done else None

    def _narrow_enough(self, most: int) -> tuple[list[Attempt], int]:
        """Those that are worth decomposing, and the least width that was seen."""
        tried = list({id(each.circuit): each for each in self._ever_narrower(most)}.values())
        inlining = self._decomposition(most)[:1]
        if fitting := [each for each in tried if width(each.circuit) <= most]:
            tried = fitting
        tried = [self._then(each, inlining) for each in tried]
        widths = [width(each.circuit) for each in tried]
        return [each for each, w in zip(tried, widths, strict=True) if w <= most], min(widths)

    def _ever_narrower(self, most: int) -> list[Attempt]:
        """Fewer ANDs often live longer, so the graphs as they were written may fit better."""
        roomy = self._optimize(None, folds=True)
        tried = [roomy, *self._corrected(most, simplifies=True)]
        sizes = (size(each.circuit) for each in tried if width(each.circuit) <= most)
        is_dear = min(sizes, default=math.inf) > _MARGIN * size(roomy.circuit)
        if is_dear and self._has_logic and size_of(self._start.circuit.steps) <= _MOST_AS_WRITTEN:
            tried += self._corrected(most, simplifies=False)
        return tried

    def _corrected(self, most: int, *, simplifies: bool) -> Iterator[Attempt]:
        """Synthesis only estimates the width, so its budget is corrected by what comes out."""
        optimize = partial(self._optimize, simplifies=simplifies)
        for folds in (True, False):
            budget = most
            for correction in reversed(range(_MOST_CORRECTIONS + 1)):
                budget = budget if correction else 0
                yield (attempt := optimize(budget, folds=folds))
                if (excess := width(attempt.circuit) - most) <= 0:
                    # It estimates the gates too, so what fits a little less room may do better.
                    if simplifies and size_of(attempt.circuit.steps) <= _SMALL:
                        yield optimize(budget, folds=False)
                        for less in range(max(budget - _MOST_CORRECTIONS, 0), budget):
                            yield optimize(less, folds=folds)
                    return
                budget = max(budget - excess, 0)

    def _optimize(self, budget: int | None, *, folds: bool, simplifies: bool = True) -> Attempt:
        synthesis = self._options.synthesis(budget) if self._has_logic else ()
        synthesis = tuple(each for each in synthesis if simplifies or each.name != "simplify-logic")
        passes, gates = self._then(self._start, synthesis)
        for same, was_folded, (rest, circuit) in self._optimized:
            if was_folded == folds and (same is gates or same.steps == gates.steps):
                return Attempt(passes + rest, circuit)
        wanted = FoldControls(folds), *self._closing, *self._options.optimization()
        rest, circuit = done = self._then(Attempt((), gates), tuple(for_any_language(wanted)))
        self._optimized.append((gates, folds, done))
        return Attempt(passes + rest, circuit)

    def _decomposition(self, most: int | None) -> Passes:
        """With a limit, its first pass is `inline-ancillas`."""
        return tuple(for_any_language(replace(self._options, max_qubits=most).decomposition()))

    def _then(self, attempt: Attempt, passes: Passes) -> Attempt:
        return Attempt(attempt.passes + passes, self._transform(attempt.circuit, passes))

    def _cost(self, attempt: Attempt) -> tuple[int, ...]:
        return score(attempt.circuit, self._options)
