"""
Pickling for the way to a child process and back, of values and IR of any depth.

The child has none of the host's own classes. It gets stand-ins for the host's operations and
attributes, and what it makes of the host's IR is put back into the objects that the host holds.
"""

from __future__ import annotations

import pickle
import sys
from collections.abc import Callable, Iterable
from functools import cache, partial
from importlib import import_module
from io import BytesIO
from itertools import chain
from types import MethodType
from typing import Any, cast

from xdsl.context import Context
from xdsl.dialects.builtin import UnregisteredAttr, UnregisteredOp
from xdsl.ir import Attribute, Data, Operation, OpTraits, TypeAttribute
from xdsl.parser import AttrParser
from xdsl.printer import Printer
from xdsl.traits import OpTrait

from .plugins import plugins
from .snapshots import Node, NodeState, is_node_class, restore, state_of

_PACKAGE = __name__.partition(".")[0]

_CONTAINERS = (tuple, list, set, frozenset, dict)

_Recipe = tuple[Callable[..., Any], tuple[Any, ...]]


def _package_of(kind: type) -> str:
    return kind.__module__.partition(".")[0]


class _StandInAttribute(Data[int], TypeAttribute):
    name = "host.attribute"

    @classmethod
    def parse_parameter(cls, parser: AttrParser) -> int:
        return parser.parse_integer()

    def print_parameter(self, printer: Printer) -> None:
        printer.print_string(f"<{self.data}>")


def _stand_in_class(name: str, traits: tuple[OpTrait, ...]) -> type:
    return type(name, (Operation,), {"name": name, "traits": OpTraits(lambda: traits)})


def _new_context() -> Context:
    ctx = Context(allow_unregistered=True)
    for name, dialect in plugins().all_dialects.items():
        ctx.register_dialect(name, dialect)
    return ctx


def _blank(kind: type) -> object:
    return object.__new__(cast(type[object], kind))


def _global(module: str, name: str) -> object:
    return getattr(import_module(module), name)


def _shared(index: int, made: object = None) -> object:
    """In a pickle, names an object of which each side has its own version. See `Channel`."""
    raise NotImplementedError


@cache
def _installed_packages() -> frozenset[str]:
    from importlib.metadata import entry_points

    plugins = (each.module.partition(".")[0] for each in entry_points(group="xdsl.universe"))
    return frozenset({"xdsl", _PACKAGE, *plugins})


@cache
def _is_hosts(kind: type) -> bool:
    """Whether it is a class of operations or attributes that the other process cannot import."""
    if not issubclass(kind, Operation | Attribute):
        return False
    is_made_on_demand = issubclass(kind, UnregisteredOp | UnregisteredAttr)
    return is_made_on_demand or _package_of(kind) not in _installed_packages()


@cache
def _can_nest(kind: type) -> bool:
    """Whether pickle goes on into such a value's parts."""
    is_installed = _package_of(kind) in _installed_packages()
    if is_node_class(kind) or _is_hosts(kind) or issubclass(kind, type | Context):
        return False
    return is_installed or issubclass(kind, (partial, MethodType, *_CONTAINERS))


def _singletons() -> dict[int, tuple[str, str]]:
    """Our modules' constants, which are compared by identity."""
    return {
        id(value): (module, name)
        for module, loaded in list(sys.modules.items())
        if module.startswith(f"{_PACKAGE}.")
        for name, value in list(vars(loaded).items())
        if _package_of(value.__class__) in ("xdsl", _PACKAGE) and not isinstance(value, type)
    }


class Channel:
    """One process's end of a call: a message goes to the child, and one comes back."""

    def __init__(self, *, is_host: bool) -> None:
        self._is_host = is_host
        self._shared: dict[int, Any] = {}
        """By number: the nodes that the host sent, and its classes and attributes or stand-ins."""

    def encode(self, value: object) -> bytes:
        stream = BytesIO()
        _Writer(stream, self._shared, self._is_host).write(value)
        return stream.getvalue()

    def decode(self, data: bytes) -> tuple[Any, Callable[[], None]]:
        """The value, and how to give the nodes that were here before their new states."""
        reader = _Reader(BytesIO(data), self._shared)
        known = set(map(id, self._shared.values()))
        updates: list[tuple[Node, NodeState]] = []
        _, value = reader.load()[-1]
        while states := reader.load()[-1]:
            for node, state in states:
                if id(node) in known:
                    updates.append((node, state))
                else:
                    restore(node, state)

        def update() -> None:
            for node, state in updates:
                restore(node, state)

        return value, update


class _Writer(pickle.Pickler):
    """Nodes are written blank, and their states later, so that links between them do not nest."""

    def __init__(self, stream: BytesIO, shared: dict[int, Any], is_host: bool) -> None:
        super().__init__(stream, pickle.HIGHEST_PROTOCOL)
        self._shared, self._is_host = shared, is_host
        self._numbers = {id(each): number for number, each in shared.items()}
        self._singletons = _singletons()
        self._stand_ins: list[Attribute] = []
        self._blank: list[Node] = []
        self._seen: dict[int, object] = {}

    def write(self, value: object) -> None:
        # What the child has changed of the host's IR goes back, whatever the value refers to.
        self._dump(([*self._shared.values()], value))
        while self._blank:
            nodes, self._blank = self._blank, []
            self._dump([(node, state_of(node)) for node in nodes])
        self._dump(None)

    def _dump(self, value: object) -> None:
        self.dump(self._parts_first(value) if self._is_host else [value])

    def _parts_first(self, value: object) -> list[object]:
        """Pickle recurses only into what it has not yet written."""
        ordered: list[object] = []
        pending = [(value, iter(self._parts_of(value)))]
        seen = self._seen
        while pending:
            for part in pending[-1][1]:
                if _can_nest(type(part)) and id(part) not in seen:
                    seen[id(part)] = part
                    pending.append((part, iter(self._parts_of(part))))
                    break
            else:
                ordered.append(pending.pop()[0])
        return ordered

    def _parts_of(self, value: Any) -> Iterable[object]:
        if isinstance(value, dict):
            return chain.from_iterable(cast(dict[object, object], value).items())
        if isinstance(value, _CONTAINERS):
            return cast(Iterable[object], value)
        if value is None or id(value) in self._singletons:
            return ()
        return value.__reduce_ex__(pickle.HIGHEST_PROTOCOL)[1:3]

    def reducer_override(self, obj: Any) -> Any:
        kind: type = obj.__class__
        if is_node_class(kind):
            self._blank.append(obj)
        if id(obj) in self._numbers:
            return _shared, (self._numbers[id(obj)],)
        if is_node_class(kind):
            return self._share(obj, (_blank, (kind,))) if self._is_host else (_blank, (kind,))
        if id(obj) in self._singletons:
            return _global, self._singletons[id(obj)]
        return self._stand_in(obj) if self._is_host else NotImplemented

    def _stand_in(self, obj: Any) -> Any:
        if isinstance(obj, Context):
            return _new_context, ()
        if isinstance(obj, type) and issubclass(obj, Operation) and _is_hosts(obj):
            return self._share(obj, (_stand_in_class, (obj.name, _portable(obj.traits))))
        if isinstance(obj, Attribute) and _is_hosts(type(obj)):
            if obj not in self._stand_ins:
                self._stand_ins.append(obj)
            return self._share(obj, (_StandInAttribute, (self._stand_ins.index(obj),)))
        return NotImplemented

    def _share(self, obj: object, recipe: _Recipe) -> _Recipe:
        number = len(self._shared)
        self._shared[number] = obj
        return _shared, (number, _Made(recipe))


class _Made:
    """Unpickles as what its recipe makes."""

    def __init__(self, recipe: _Recipe) -> None:
        self._recipe = recipe

    def __reduce__(self) -> _Recipe:
        return self._recipe


def _portable(traits: Iterable[OpTrait]) -> tuple[OpTrait, ...]:
    """xDSL's own, such as being a terminator, unless they name other classes."""
    return tuple(each for each in traits if _package_of(type(each)) == "xdsl" and not vars(each))


class _Reader(pickle.Unpickler):
    def __init__(self, stream: BytesIO, shared: dict[int, Any]) -> None:
        super().__init__(stream)
        self._shared = shared

    def find_class(self, module: str, name: str, /) -> Any:
        found = super().find_class(module, name)
        return self._shared.setdefault if found is _shared else found
