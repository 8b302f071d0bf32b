"""
The fewest CCZ gates for a cubic phase, by a walk on its flip graph.

After Kauers and Moosbauer, "Flip graphs for matrix multiplication" (arXiv:2212.01175), with the
plus transitions of Arai, Ichikawa and Hukushima (arXiv:2312.16960). A term is the product of three
parities. Two that share one can be flipped, abc + ade = a(b + d)c + ad(c + e), and two that share
two are one.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import combinations, permutations
from random import Random
from typing import cast

from ..effort import Effort
from ..gf2 import set_bits

Term = tuple[int, int, int]

_PATIENCE = 250
"""Times the square of the terms: the flips after which a walk without a new best ends."""
_FLIPS_BETWEEN_SPLITS = 100
"""For each term."""
_COST_OF_FLIP = 2.5
_FEWEST_WALKED = 3
_MOST_SURPLUS = 2
_LONELY_CHANCE = 0.07
"""A flip that leaves one more parity unshared is seldom taken, or the walk drifts off for good."""


def monomials(parities: Sequence[int]) -> list[Term] | None:
    """The CCZ gates that T gates on these parities come to, if the rest is a Clifford operator."""
    rows = defaultdict[int, int](int)
    for index, parity in enumerate(parities):
        for variable in set_bits(parity):
            rows[1 << variable] |= 1 << index
    columns = sorted(rows.items())
    terms: list[Term] = []
    for i, (a, first) in enumerate(columns):
        for j, (b, second) in enumerate(columns[i:], i):
            if (both := first & second).bit_count() % 2:
                return None
            if both and i < j:
                terms += [(a, b, c) for c, row in columns[j + 1 :] if (both & row).bit_count() % 2]
    return terms


def _in_sparse_basis(terms: Sequence[Term], effort: Effort) -> list[Term]:
    """Greedily takes a + b for the variable a, wherever that leaves fewer monomials."""
    triples = {frozenset(term) for term in terms}
    meaning = {variable: variable for term in terms for variable in term}
    while effort.spend(8 * len(triples)):
        thirds = defaultdict[frozenset[int], list[int]](list)
        for triple in triples:
            for variable in triple:
                thirds[triple - {variable}].append(variable)
        uses = Counter(variable for triple in triples for variable in triple)
        common = Counter(pair for each in thirds.values() for pair in permutations(each, 2))
        effort.spend(common.total() / 4 + len(common))
        gains = [
            (2 * shared - uses[a] + len(thirds.get(frozenset((a, b)), ())), a, b)
            for (a, b), shared in common.items()
        ]
        gain, a, b = max(gains, default=(0, 0, 0))
        if gain <= 0:
            break
        meaning[a] ^= meaning[b]
        triples ^= {triple - {a} | {b} for triple in triples if a in triple and b not in triple}
    return [(meaning[a], meaning[b], meaning[c]) for a, b, c in sorted(map(sorted, triples))]


def _in_three_kinds(terms: Sequence[Term]) -> list[Term]:
    """Flips mix the parities at one place, so each variable should keep to a place of its own."""
    if len(terms) < _FEWEST_WALKED:
        return list(terms)
    import networkx

    graph: networkx.Graph[int] = networkx.Graph()
    graph.add_edges_from(pair for term in terms for pair in combinations(term, 2))
    colours = cast("dict[int, int]", networkx.greedy_color(graph, "DSATUR"))  # pyright: ignore
    return [(a, b, c) for a, b, c in (sorted(term, key=colours.__getitem__) for term in terms)]


def parities_of(terms: Sequence[Term]) -> list[int]:
    """The seven T gates of each."""
    return [p for a, b, c in terms for p in (a, b, c, a ^ b, a ^ c, b ^ c, a ^ b ^ c)]


def with_fewer_terms(terms: Sequence[Term], effort: Effort, rng: Random) -> list[Term]:
    """The terms are monomials. The walk ends once it has long found nothing."""
    best = found = _in_three_kinds(_in_sparse_basis(terms, effort))
    waited = since_split = 0
    while len(best) >= _FEWEST_WALKED and waited < _PATIENCE * len(best) ** 2 and effort.left > 0:
        walk, period = _Walk(found, rng), _FLIPS_BETWEEN_SPLITS * len(best)
        taken = walk.flip_until_shorter(period - since_split)
        work = taken + 2 * len(found)
        effort.spend(_COST_OF_FLIP * work)
        found, waited, since_split = walk.terms(), waited + work, since_split + taken
        if len(found) < len(best):
            waited = since_split = 0
        best = min(found, best, key=len)
        if since_split >= period or not taken:
            found = _split(found if len(found) < len(best) + _MOST_SURPLUS else best, rng)
            since_split = 0
    return [term for term in best if 0 not in parities_of([term])]


def _split(terms: Sequence[Term], rng: Random) -> list[Term]:
    """One term becomes two, of which one shares a parity with another term."""
    first, second, *others = rng.sample(terms, len(terms))
    place = rng.randrange(3)
    halves = [list(first), list(first)]
    halves[0][place] = second[place]
    halves[1][place] ^= second[place]
    return [*((a, b, c) for a, b, c in halves if a and b and c), second, *others]


class _Walk:
    """Term k has its parities at the places 3k, 3k + 1 and 3k + 2."""

    def __init__(self, terms: Sequence[Term], rng: Random) -> None:
        self._random = rng.random
        self._parities = [parity for term in terms for parity in term]
        self._places: dict[int, list[int]] = {}
        for place, parity in enumerate(self._parities):
            self._places.setdefault(parity, []).append(place)
        self._shared = [parity for parity, places in self._places.items() if len(places) > 1]

    def terms(self) -> list[Term]:
        rows = zip(*[iter(self._parities)] * 3, strict=True)
        return [(a, b, c) for a, b, c in rows if a and b and c]

    def flip_until_shorter(self, most: int) -> int:
        parities, shared, random, where = self._parities, self._shared, self._random, self._places
        for taken in range(most):
            if not shared:
                return taken
            places = where[shared[int(random() * len(shared))]]
            size = len(places)
            choice, side = divmod(int(random() * 2 * size * (size - 1)), 2)
            first = places[choice % size]
            second = places[(choice + 1 + choice // size) % size]
            b, c = _others(first, side)
            d, e = _others(second, side)
            left, right = parities[b] ^ parities[d], parities[c] ^ parities[e]
            lonely = (left not in where) + (right not in where)
            lonely -= (len(where[parities[b]]) == 1) + (len(where[parities[e]]) == 1)
            if lonely > 0 and left and right and random() > _LONELY_CHANCE**lonely:
                continue
            self._put(b, left)
            self._put(e, right)
            if not (left and right) or self._merge(b) or self._merge(e):
                return taken + 1
        return most

    def _put(self, place: int, parity: int) -> None:
        old = self._parities[place]
        places = self._places[old]
        places.remove(place)
        if not places:
            del self._places[old]
        elif len(places) == 1:
            self._shared.remove(old)
        self._parities[place] = parity
        places = self._places.setdefault(parity, [])
        places.append(place)
        if len(places) == 2:
            self._shared.append(parity)

    def _merge(self, place: int) -> bool:
        """With a term that has this parity and one more in common. That ends the walk."""
        parities = self._parities
        for other in self._places[parities[place]]:
            if other != place:
                for side in (0, 1):
                    (b, c), (d, e) = _others(place, side), _others(other, side)
                    if parities[b] == parities[d]:
                        parities[c], parities[e] = parities[c] ^ parities[e], 0
                        return True
        return False


def _others(place: int, side: int) -> tuple[int, int]:
    start = place - place % 3
    return start + (place + 1 + side) % 3, start + (place + 2 - side) % 3
