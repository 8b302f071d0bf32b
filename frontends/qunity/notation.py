"""Values as a program writes them, with its own constructors."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal

from ...dialects.qunity.orthogonality import outline_of
from ...dialects.rig.patterns import layout_of
from ...support.errors import CompileError
from ...support.shapes import BIT, Product, format_bits, is_encoding
from ...support.source import SourceFile
from .elaborator import Elaborator
from .parser import Parser
from .syntax import Node
from .types import PairType, Type, Variant, shape_of, spell


@dataclass(frozen=True)
class QunityNotation:
    """
    The type is known, so a constructor's arguments in braces are left out, and are optional.

    Numbers and arrays are printed as literals, unless the program keeps to the paper's language.
    """

    type: Type
    elaborator: Elaborator

    def format(self, bits: int) -> str:
        shape = shape_of(self.type)
        if not is_encoding(shape, bits):
            return format_bits(bits, shape.width)
        words: list[str] = []
        as_literals = self.elaborator.has_literals or self.elaborator.names.uses_algorithms
        _write(self.type, bits, words, as_literals)
        return "".join(words)

    def parse(self, source: SourceFile) -> int:
        return self._read(Parser(source).whole_term(), self.type)

    def _read(self, node: Node, type_: Type) -> int:
        if isinstance(type_, PairType) and node.kind == "tuple":
            front = node._replace(parts=node.parts[:-1]) if node.parts[2:] else node.parts[0]
            left, right = self._read(front, type_.left), self._read(node.parts[-1], type_.right)
            return left | right << shape_of(type_.left).width
        if isinstance(type_, Variant):
            head, payload = node.parts if node.kind == "apply" else (node, None)
            for index, (name, arm) in enumerate(type_.arms[: len(type_.tails)]):
                if head.text == name and (name[0] == "@") == (payload is not None):
                    tags = type_.tags(index)
                    inner = self._read(payload, arm) if payload else 0
                    return sum(tag << k for k, (tag, _) in enumerate(tags)) | inner << len(tags)
        pattern, holes = outline_of(self.elaborator.inference({}).closed_expression(node, type_))
        if holes:
            message = f"expected a value of {spell(type_)}, made of constructors and pairs alone"
            raise CompileError(node.span, message)
        return sum(tag << bit for bit, tag in layout_of(pattern, shape_of(type_)).tags.items())


def _elements(type_: Type) -> list[Type]:
    """Those of an array."""
    shape, elements = shape_of(type_), list[Type]()
    while isinstance(shape, Product) and shape.length and isinstance(type_, PairType):
        elements.append(type_.left)
        type_ = type_.right
    return elements if isinstance(shape, Product) and len(elements) == shape.length else []


def _write(type_: Type, bits: int, words: list[str], as_literals: bool) -> None:
    elements = _elements(type_) if as_literals else []
    if elements and all(each.name == "Bit" and each.shape is BIT for each in elements):
        # Python refuses to print a long int.
        words.append(str(Decimal(bits)))
    elif elements:
        width = shape_of(elements[0]).width
        for index, element in enumerate(elements):
            words.append(", " if index else "[")
            _write(element, bits >> index * width & ((1 << width) - 1), words, as_literals)
        words.append("]")
    elif isinstance(type_, PairType):
        width = shape_of(type_.left).width
        words.append("(")
        _write(type_.left, bits & ((1 << width) - 1), words, as_literals)
        words.append(", ")
        _write(type_.right, bits >> width, words, as_literals)
        words.append(")")
    elif isinstance(type_, Variant):
        index, last = 0, len(type_.tails) - 1
        while index < last and bits >> index & 1:
            index += 1
        name, payload = type_.arms[index]
        words.append(name)
        if name[0] == "@":
            needs_brackets = not isinstance(payload, PairType) or bool(
                as_literals and _elements(payload)
            )
            words.append("(" * needs_brackets)
            _write(payload, bits >> min(index + 1, last), words, as_literals)
            words.append(")" * needs_brackets)
    else:
        words.append("()")
