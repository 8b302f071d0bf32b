"""Finds the cheapest of several default pipelines whose circuit is within `--max-qubits`."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from xdsl.passes import ModulePass

from ..backends.placement import width
from ..dialects.gate.circuit import Circuit
from ..passes.gate.fold_controls import FoldControls
from ..support.errors import CompileError
from .pipeline import Options, for_any_language
from .scores import score

_MOST_CORRECTIONS = 3

Passes = tuple[ModulePass, ...]


class Attempt(NamedTuple):
    passes: Passes
    circuit: Circuit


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

    def least_width(self) -> int:
        return self._narrow_enough(0)[1]

    def within(self, most: int, is_affordable: Callable[[Circuit], bool]) -> Attempt | None:
        """What is too large even before decomposition is not decomposed."""
        narrow = [each for each in self._narrow_enough(most)[0] if is_affordable(each.circuit)]
        done = [self._then(each, self._decomposition(most)[1:]) for each in narrow]
        good = [
            each for each in done if width(each.circuit) <= most and is_affordable(each.circuit)
        ]
        return min(good, key=self._cost, default=None)

    def best(self, most: int) -> Attempt:
        if width(self._optimize(None, folds=True).circuit) <= most:
            unlimited = self.unlimited()
            if width(unlimited.circuit) <= most:
                return unlimited
        narrow, narrowest = self._narrow_enough(most)
        done = [self._then(each, self._decomposition(most)[1:]) for each in narrow]
        if fitting := [each for each in done if width(each.circuit) <= most]:
            return min(fitting, key=self._cost)
        start = min([width(each.circuit) for each in done] or [narrowest])
        enough = next(qubits for qubits in count(start) if self._narrow_enough(qubits)[0])
        raise CompileError(
            None, f"this program needs {enough} qubits, but --max-qubits allows {most}"
        )

    def _narrow_enough(self, most: int) -> tuple[list[Attempt], int]:
        """Those that are worth decomposing, and the least width that was seen."""
        tried = list(self._ever_narrower(most))
        inlining = self._decomposition(most)[:1]
        if fitting := [each for each in tried if width(each.circuit) <= most]:
            tried = fitting
        tried = [self._then(each, inlining) for each in tried]
        widths = [width(each.circuit) for each in tried]
        return [each for each, w in zip(tried, widths, strict=True) if w <= most], min(widths)

    def _ever_narrower(self, most: int) -> Iterator[Attempt]:
        """Synthesis only estimates the width, so its budget is corrected by what comes out."""
        seen = [self._optimize(None, folds=True)]
        yield seen[0]
        for folds in (True, False):
            budget = most
            for correction in reversed(range(_MOST_CORRECTIONS + 1)):
                attempt = self._optimize(budget if correction else 0, folds=folds)
                if all(attempt.circuit is not each.circuit for each in seen):
                    seen.append(attempt)
                    yield attempt
                if (excess := width(attempt.circuit) - most) <= 0:
                    return
                budget = max(budget - excess, 0)

    def _optimize(self, budget: int | None, *, folds: bool) -> Attempt:
        synthesis = self._options.synthesis(budget) if self._has_logic else ()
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
