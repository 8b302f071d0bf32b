"""What a circuit remembers of the registers of the file that it was read from."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from xdsl.dialects.builtin import ArrayAttr, DictionaryAttr, StringAttr
from xdsl.ir import Attribute, Operation
from xdsl.utils.hints import isa

from ..common import refuse

LAYOUT = "qopt.layout"
"""A function's attribute, such as `{qubits = ["a[2]", "b"], blank = ["0"]}`."""

NO_RESET = "qopt.no_reset"
"""A function's attribute: placing its qubits adds no reset."""

PHYSICAL = "$"
"""Names the one register of a file that numbers the qubits of a device."""


class Declared(NamedTuple):
    name: str
    size: int | None
    """None for a lone qubit or bit."""

    @property
    def width(self) -> int:
        return 1 if self.size is None else self.size

    def __str__(self) -> str:
        return self.name if self.size is None else f"{self.name}[{self.size}]"


class Layout(NamedTuple):
    """It changes no meaning. A backend follows it as far as it fits the circuit."""

    result: tuple[Declared, ...] = ()
    """The registers that the measured outputs go to, in place of `out`."""
    blank: tuple[int, ...] = ()
    """The outputs that are 0 because nothing was measured into them."""
    qubits: tuple[Declared, ...] = ()
    """If there are any, the outputs are these qubits, and they keep their places."""
    bits: tuple[Declared, ...] = ()
    """How the circuit's registers were declared, empty ones too."""
    comment: tuple[str, ...] = ()
    """What the file's `// qopt:` comment says, if its qubits keep their places."""

    def attribute(self) -> Attribute:
        fields = {key: items for key, items in zip(self._fields, self, strict=True) if items}
        return DictionaryAttr(
            {key: ArrayAttr(StringAttr(str(x)) for x in items) for key, items in fields.items()}
        )


def layout_of(function: Operation) -> Layout | None:
    if (attribute := function.attributes.get(LAYOUT)) is None:
        return None

    def entries(key: str, pattern: str) -> Sequence[re.Match[str]]:
        items = attribute.data.get(key, ArrayAttr([])) if isa(attribute, DictionaryAttr) else None
        if not isa(items, ArrayAttr[StringAttr]):
            refuse(function, f"{LAYOUT} must map {key} to a list of strings")
        found = [match for item in items if (match := re.fullmatch(pattern, item.data))]
        if len(found) < len(items):
            refuse(function, f"{LAYOUT} has a faulty entry in {key}")
        return found

    def declared(key: str) -> tuple[Declared, ...]:
        found = entries(key, r"(\w+|\$)(?:\[(\d{1,9})\])?")
        return tuple(Declared(each[1], int(each[2]) if each[2] else None) for each in found)

    blank = tuple(int(each[0]) for each in entries("blank", r"\d{1,9}"))
    comment = tuple(each[0] for each in entries("comment", r"[\w ,]*"))
    return Layout(declared("result"), blank, declared("qubits"), declared("bits"), comment)
