"""Where a step comes from: its source definition, its location and its foreign attributes."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from xdsl.dialects.builtin import LocationAttr
    from xdsl.ir import Attribute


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


def named(origin: str, name: str) -> str:
    """The same place, charged to another definition."""
    if isinstance(origin, Origin):
        return Origin.at(name, origin.location, origin.attributes)
    return str(name)
