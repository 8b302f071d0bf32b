"""The circuits that every program can name."""

from __future__ import annotations

from typing import NamedTuple

from .annotations import Annotation, Form, tuple_of


class Primitive(NamedTuple):
    takes: Annotation
    gives: Annotation
    has_angle: bool = False

    @property
    def annotation(self) -> Annotation:
        return Annotation(Form.CIRCUIT, (self.takes, self.gives))


_UNIT, _QUBIT, _TWO, _THREE = map(tuple_of, range(4))
_BIT = Annotation(Form.BIT)

LIFTED_NAME = "u"
"""What `Lift` and `MeasLift` call their variable, until `apply` renames it."""

_LIFTS = Annotation(Form.LIFTED, (_UNIT, _UNIT), LIFTED_NAME)

PRIMITIVES: dict[str, Primitive] = {
    **dict.fromkeys(("Init0", "Init1"), Primitive(_UNIT, _QUBIT)),
    **dict.fromkeys((*"HXYZST", "Sdg", "Tdg"), Primitive(_QUBIT, _QUBIT)),
    **dict.fromkeys(("Rx", "Ry", "Rz", "P"), Primitive(_QUBIT, _QUBIT, has_angle=True)),
    **dict.fromkeys(("CNOT", "CZ", "SWAP"), Primitive(_TWO, _TWO)),
    "Toffoli": Primitive(_THREE, _THREE),
    "Meas": Primitive(_QUBIT, _BIT),
    "Meas2": Primitive(_TWO, Annotation(Form.TENSOR, (_BIT, _BIT))),
    "Discard": Primitive(_BIT, _UNIT),
    "Lift": Primitive(_BIT, _LIFTS),
    "MeasLift": Primitive(_QUBIT, _LIFTS),
}
