"""Where a step comes from: its source definition, its location and its foreign attributes."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache

from xdsl.dialects.builtin import LocationAttr, StringAttr, UnknownLoc
from xdsl.ir import Attribute, Operation

from ..common import ORIGIN

_name_attribute = lru_cache(maxsize=1024)(StringAttr)


class Origin(str):
    """A definition's name. As a string, it passes through every pass that hands `origin` on."""

    location: LocationAttr
    attributes: Mapping[str, Attribute]

    @classmethod
    def at(
        cls, name: str, location: LocationAttr, attributes: Mapping[str, Attribute] | None = None
    ) -> Origin:
        origin = cls(name)
        origin.location, origin.attributes = location, attributes or {}
        return origin


def name_of(op: Operation, default: str) -> str:
    name = op.attributes.get(ORIGIN)
    return name.data if isinstance(name, StringAttr) else default


def origin_of(op: Operation, default_name: str = "") -> str:
    name = name_of(op, default_name)
    if type(op.location) is UnknownLoc and len(op.attributes) == (ORIGIN in op.attributes):
        return name
    others = {key: value for key, value in op.attributes.items() if key != ORIGIN}
    return Origin.at(name, op.location, others)


def named(origin: str, name: str) -> str:
    """The same place, charged to another definition."""
    if isinstance(origin, Origin):
        return Origin.at(name, origin.location, origin.attributes)
    return str(name)


def stamp(op: Operation, origin: str) -> None:
    if isinstance(origin, Origin):
        op.location = origin.location
        op.attributes.update(origin.attributes)
    if origin:
        op.attributes[ORIGIN] = _name_attribute(str(origin))
