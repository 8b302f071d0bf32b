"""Finds cheaper graphs for forms, from what they compute and not from how they were written."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial

from ....synthesis.decision_diagrams import FALSE, TRUE, Diagrams, Edge, TooLarge
from .logic import ONE, ZERO, And, Atom, Form, Logic

_WORK_PER_AND = 150
_LEAST_WORK = 5_000
_MOST_WORK = 60_000


def cost_of(logic: Logic, forms: Sequence[Form]) -> int:
    """About the CX that computing and uncomputing the forms takes."""
    ands = [node for atom in logic.cone(forms) if isinstance(node := logic.nodes[atom], And)]
    sums = sum(len(form - ONE) - 1 for form in {operand for node in ands for operand in node})
    return 6 * len(ands) + 2 * sums + sum(len(form - ONE) for form in forms)


def simplified(logic: Logic, forms: Sequence[Form], *, split: bool = True) -> Sequence[Form]:
    """Forms that are equal to these on every valid encoding."""
    key = tuple(forms)
    if key not in logic.simplest:
        logic.simplest[key] = min(_candidates(logic, forms, split), key=partial(cost_of, logic))
    return logic.simplest[key]


def _candidates(logic: Logic, forms: Sequence[Form], split: bool) -> Iterator[Sequence[Form]]:
    yield forms
    cone = logic.cone(forms)
    ands = [node for atom in cone if isinstance(node := logic.nodes[atom], And)]
    validities = [*dict.fromkeys(logic.validity[a]() for a in cone if a in logic.validity)]
    uses = sum(len(form - ONE) for form in (*forms, *(operand for n in ands for operand in n)))
    # Nothing is gained on a formula that reads each variable once.
    if not ands or (uses == len(cone) and not validities):
        return
    if split and len(forms) == 1 and (product := logic.as_and(forms[0] - ONE)):
        # The sides of a conjunction often want different orders of the variables.
        factors = (
            simplified(logic, [factor], split=False)[0] for factor in _factors(logic, product)
        )
        yield [logic.all(factors) ^ (forms[0] & ONE)]
    as_met = _variables_as_met(logic, [*forms, *validities])
    for order in dict.fromkeys(
        map(tuple, (as_met, as_met[::-1], sorted(as_met), sorted(as_met)[::-1]))
    ):
        with suppress(TooLarge):
            functions = Functions(
                logic, order, min(_LEAST_WORK + _WORK_PER_AND * len(ands), _MOST_WORK)
            )
            care = TRUE
            for validity in validities:
                care = functions.diagrams.both(care, functions.of(validity))
            yield functions.without_repeats(forms, care)
            edges = [functions.diagrams.relaxed(functions.of(form), care) for form in forms]
            yield functions.expand(edges)


def _factors(logic: Logic, product: And) -> list[Form]:
    factors: list[Form] = []
    pending = [product.right, product.left]
    while pending:
        form = pending.pop()
        if node := logic.as_and(form):
            pending += node.right, node.left
        else:
            factors.append(form)
    return factors


def _variables_as_met(logic: Logic, forms: Sequence[Form]) -> list[Atom]:
    """Depth first, which keeps the variables that meet in the graph close together."""
    seen: dict[Atom, None] = {0: None}

    def visit(form: Form) -> None:
        for atom in sorted(form, key=lambda atom: (isinstance(logic.nodes[atom], int), atom)):
            if atom not in seen:
                seen[atom] = None
                if isinstance(node := logic.nodes[atom], And):
                    visit(node.right)
                    visit(node.left)

    for form in forms:
        visit(form)
    return [atom for atom in seen if atom and isinstance(logic.nodes[atom], int)]


class Functions:
    """Converts between forms and decision diagrams. The last variable is tested first."""

    def __init__(self, logic: Logic, order: Sequence[Atom], allowance: int) -> None:
        self.diagrams = Diagrams(allowance)
        self._logic = logic
        self._variables = [frozenset({atom}) for atom in order]
        self._edges: dict[Form, Edge] = {ZERO: FALSE, ONE: TRUE}
        self._edges |= {form: self.diagrams.variable(k) for k, form in enumerate(self._variables)}
        self._forms: dict[int, Form] = {0: ZERO}
        self._expanded = {0}

    def of(self, form: Form) -> Edge:
        if form not in self._edges:
            if node := self._logic.as_and(form):
                edge = self.diagrams.both(self.of(node.left), self.of(node.right))
            else:
                edge = FALSE
                for atom in sorted(form):
                    edge = self.diagrams.xor(edge, self.of(frozenset({atom})))
            self._edges[form] = edge
        return self._edges[form]

    def without_repeats(self, forms: Sequence[Form], care: Edge) -> list[Form]:
        """The same graph, less each AND that is an XOR of earlier atoms where `care` holds."""
        logic, diagrams = self._logic, self.diagrams
        basis: dict[tuple[int, ...], tuple[Edge, Form]] = {}
        rebuilt: dict[Atom, Form] = {}

        def rebuild(form: Form) -> Form:
            total = ZERO
            for atom in form:
                total ^= rebuilt[atom]
            return total

        for atom in (0, *sorted(logic.cone(forms), key=lambda a: isinstance(logic.nodes[a], And))):
            node, own = logic.nodes[atom], frozenset({atom})
            edge, sum_so_far = diagrams.both(care, self.of(own)), ZERO
            # Gaussian elimination, with each function's first true input as its pivot.
            while edge != FALSE and (pivot := diagrams.first_true(edge)) in basis:
                edge, sum_so_far = diagrams.xor(edge, basis[pivot][0]), sum_so_far ^ basis[pivot][1]
            if edge == FALSE:
                rebuilt[atom] = sum_so_far
                continue
            rebuilt[atom] = logic.both(*map(rebuild, node)) if isinstance(node, And) else own
            basis[diagrams.first_true(edge)] = edge, sum_so_far ^ rebuilt[atom]
        return [rebuild(form) for form in forms]

    def expand(self, edges: Sequence[Edge]) -> list[Form]:
        """Small functions go first, so that larger ones can be built on them."""
        for edge in sorted(edges, key=self.diagrams.top):
            self._form(edge)
        return [self._form(edge) for edge in edges]

    def _form(self, edge: Edge) -> Form:
        number = edge >> 1
        if number not in self._forms:
            self._forms[number] = self._decompose(2 * number)
            self._expanded.add(number)
        return self._forms[number] ^ (ONE if edge & 1 else ZERO)

    def _decompose(self, edge: Edge) -> Form:
        """
        With x on top, f = g ^ (x ^ y) d, where d is the difference of the cofactors.

        Any y will do, and the simplest g decides. The next variable makes a majority one AND.
        """
        diagrams = self.diagrams
        top = diagrams.top(edge)
        low, high = diagrams.cofactors(edge, top)
        difference = diagrams.xor(low, high)
        below = max(diagrams.top(low), diagrams.top(high))
        shifts = [FALSE, TRUE]
        if difference > TRUE:
            shifts += diagrams.variable(below), diagrams.variable(below) ^ 1
        rests = {y: diagrams.xor(low, diagrams.both(y, difference)) for y in shifts}
        shift = min(shifts, key=lambda y: self._novelty(rests[y]) + (y > TRUE) / 2)
        selector = self._variables[top] ^ self._form(shift)
        if self._novelty(difference, rests[shift]) > self._novelty(low, high):
            return self._logic.choose(self._variables[top], self._form(high), self._form(low))
        return self._form(rests[shift]) ^ self._logic.both(selector, self._form(difference))

    def _novelty(self, *edges: Edge) -> int:
        """How many nodes that need an AND are still to be expanded."""
        diagrams = self.diagrams
        numbers = set[int]().union(*(diagrams.reachable(edge, self._expanded) for edge in edges))
        halves = (diagrams.cofactors(2 * n, diagrams.top(2 * n)) for n in numbers)
        return sum(low ^ high != 1 for low, high in halves)
