"""What every frontend takes and gives."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Protocol

from xdsl.dialects.builtin import ModuleOp

from ..support.errors import Note
from ..support.shapes import Shape
from ..support.source import SourceFile, Span
from .defines import Defines

if TYPE_CHECKING:
    from ..dialects.gate.circuit import Circuit


class Notation(Protocol):
    """The values of one type, as a language writes them."""

    def format(self, bits: int) -> str: ...

    def parse(self, source: SourceFile) -> int:
        """Raises CompileError if the text is not a value of the type."""
        ...


@dataclass(frozen=True)
class Imported:
    """An operator from another file, as gates that have not been optimised."""

    circuit: Circuit
    input_shape: Shape
    output_shape: Shape
    """Languages that have only qubits give arrays of bits."""
    is_pure: bool
    """It discards and measures nothing, so it has an adjoint and can be controlled."""
    is_unitary: bool
    """It is pure, never fails, and is onto."""


def interchangeable(first: Shape, second: Shape) -> bool:
    """At an import, types in which every bit string is a value only need the same width."""
    return first is second or (first.width == second.width and first.is_even and second.is_even)


Importer = Callable[[str, str | None, Span], Imported]
"""Takes a path relative to the span's file, an entry, and the place to blame."""


@dataclass(frozen=True)
class Request:
    source: SourceFile
    importer: Importer
    entry: str | None = None
    list_bound: int | None = None
    defines: Defines = field(default_factory=Defines)
    err_as_flags: bool = False
    """Only the runs that succeed matter, so OpenQASM's register `err` is read as flags."""
    keep_layout: bool | None = None
    """`--keep-layout`. None where no circuit is written, so that there is nothing to warn of."""


@dataclass(frozen=True)
class Program:
    module: ModuleOp
    """Its entry is `@main`."""
    input_shape: Shape
    output_shape: Shape
    input_notation: Notation | None = None
    output_notation: Notation | None = None
    """Without one, values are written as bits."""
    warnings: Sequence[Note] = ()


class Language(ABC):
    @abstractmethod
    def compile(self, request: Request) -> Program:
        """Raises CompileError if the program is faulty."""
