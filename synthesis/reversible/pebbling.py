"""
When each product is computed and uncomputed, as a reversible pebble game.

The game is Bennett's (SIAM Journal on Computing 18, 766), and Meuli, Soeken, Roetteler, Bjørner and
De Micheli (arXiv:1904.02121) play it on graphs. They call a SAT solver, where this is greedy.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from collections.abc import Set as AbstractSet
from enum import IntEnum, auto
from itertools import accumulate
from typing import NamedTuple

from ...dialects.logic.graph import ZERO, Node, Signal
from .products import Network, narrowed

_MOST_REPEATS = 32
_MOST_RESERVED = 4


class Act(IntEnum):
    COMPUTE = auto()
    UNCOMPUTE = auto()
    ABSORB = auto()
    """Adds the product to qubits that are in use, and gives it none of its own."""
    TERM = auto()
    """Applies a product that only one output has."""
    OUTPUT = auto()
    """Applies the rest of an output."""


_CHANGES = {Act.COMPUTE: 1, Act.UNCOMPUTE: -1}


class Move(NamedTuple):
    act: Act
    subject: int
    """A node, or the index of an output."""


def read_by(move: Move, network: Network) -> Sequence[Signal]:
    if move.act is Act.OUTPUT:
        return [network.outputs[move.subject].difference(network.terms)]
    return network.products[move.subject]


def in_order(network: Network) -> Iterator[Move]:
    """Each product once, and each output as soon as it can be. Nothing is uncomputed."""
    places = {node: place for place, node in enumerate(network.products)}
    ready = defaultdict[int, list[Move]](list)
    for index, output in enumerate(network.outputs):
        last = max((places.get(node, -1) for node in output), default=-1)
        ready[last].append(Move(Act.OUTPUT, index))
    yield from ready[-1]
    for node, place in places.items():
        yield Move(Act.TERM if node in network.terms else Act.COMPUTE, node)
        yield from ready[place]


def within(
    network: Network, room: int, final: Callable[[Network], Sequence[Signal]]
) -> tuple[Network, list[Move]] | None:
    """Moves that hold at most so many products, if any are found. `final` is read at the end."""
    for grouped in range(room, max(room - _MOST_RESERVED, 1), -1):
        regrouped = narrowed(network, grouped)
        # Taking moves back holds the checkpoints on top of what was held the first time.
        for trigger in range(grouped, max(grouped - _MOST_RESERVED, 1), -1):
            moves = _pebbled(regrouped, trigger, ZERO.union(*final(regrouped)))
            if moves is None:
                break
            if max(accumulate(_CHANGES.get(move.act, 0) for move in moves), default=0) <= room:
                return regrouped, moves
    return None


def _pebbled(network: Network, room: int, kept: Signal) -> list[Move] | None:
    """Uncomputes what is no longer needed once `room` products are held. None if that drags on."""
    plain = list(in_order(network))
    last_reads = {
        node: index
        for index, move in enumerate(plain)
        for signal in read_by(move, network)
        for node in signal
    } | dict.fromkeys(kept, len(plain))
    to_come = sum(move.act is Act.COMPUTE for move in plain)
    moves, held = list[Move](), set[Node]()
    for index, move in enumerate(plain):
        if move.act is Act.COMPUTE:
            if len(held) >= room:
                needed = {node for node in held if last_reads.get(node, -1) >= index}
                _take_back(moves, held, needed, room - to_come)
            held.add(move.subject)
            to_come -= 1
        moves.append(move)
        if len(moves) > _MOST_REPEATS * len(plain):
            return None
    return moves


def _take_back(moves: list[Move], held: set[Node], needed: AbstractSet[Node], enough: int) -> None:
    """Reverses the latest moves on other nodes, as many as free the most qubits for each move."""
    most = len(held) - max(len(needed), enough)
    taken: list[Move] = []
    freed, best_freed, best_length = 0, 0, 1
    for move in reversed(moves):
        if freed >= most or most * best_length < best_freed * len(taken):
            break
        if move.act in _CHANGES and move.subject not in needed:
            taken.append(move)
            freed += _CHANGES[move.act]
            if freed > best_freed and freed * best_length >= best_freed * len(taken):
                best_freed, best_length = freed, len(taken)
    for move in taken[:best_length] if best_freed else ():
        held ^= {move.subject}
        if move.act is Act.UNCOMPUTE and moves[-1] == move:
            moves.pop()
        else:
            opposite = Act.UNCOMPUTE if move.act is Act.COMPUTE else Act.COMPUTE
            moves.append(Move(opposite, move.subject))
