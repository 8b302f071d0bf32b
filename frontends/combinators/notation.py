"""Values as text: `()`, `false`, `true`, `inl v`, `inr v` and `(u, v, w)`."""

from __future__ import annotations

from dataclasses import dataclass

from ...support.parsing import END, TokenParser
from ...support.shapes import BIT, Product, Shape, Sum
from ...support.source import SourceFile
from .parser import LEXICON
from .spelling import show

_BITS = {"false": 0, "true": 1, "0": 0, "1": 1}


@dataclass(frozen=True)
class Values:
    shape: Shape

    def format(self, bits: int) -> str:
        return _format(self.shape, bits)

    def parse(self, source: SourceFile) -> int:
        parser = TokenParser(LEXICON, source)
        bits = _parse(parser, self.shape)
        parser.expect(END, "the end of the value")
        return bits


def _format(shape: Shape, bits: int) -> str:
    if shape is BIT:
        return "true" if bits & 1 else "false"
    if isinstance(shape, Sum):
        return f"{'inr' if bits & 1 else 'inl'} {_format(shape.arm(bits & 1), bits >> 1)}"
    parts: list[str] = []
    while isinstance(shape, Product):
        parts.append(_format(shape.left, bits))
        shape, bits = shape.right, bits >> shape.left.width
    return f"({', '.join([*parts, _format(shape, bits)] if parts else [])})"


def _parse(parser: TokenParser, shape: Shape) -> int:
    text, expected = parser.peek().text, f"a value of type {show(shape)[0]}"
    if shape is BIT and text in _BITS:
        return _BITS[parser.advance().text]
    if isinstance(shape, Sum) and text in ("inl", "inr"):
        tag = int(parser.advance().text == "inr")
        return tag | _parse(parser, shape.arm(tag)) << 1
    if not shape.count:
        parser.fail(f"{expected}, of which there is none")
    opening = parser.expect("(", expected)
    with parser.nested():
        if isinstance(shape, Product):
            bits = _parse_tuple(parser, shape)
        else:
            bits = _parse(parser, shape) if isinstance(shape, Sum) else 0
    parser.close(")", opening)
    return bits


def _parse_tuple(parser: TokenParser, shape: Product) -> int:
    left, _ = _parse(parser, shape.left), parser.expect(",")
    if isinstance(shape.right, Product) and _has_more_parts(parser):
        return left | _parse_tuple(parser, shape.right) << shape.left.width
    return left | _parse(parser, shape.right) << shape.left.width


def _has_more_parts(parser: TokenParser) -> bool:
    """Whether another comma comes before the tuple closes."""
    depth = ahead = 0
    while (kind := parser.peek(ahead).kind) != END and (depth or kind not in (",", ")")):
        depth, ahead = depth + (kind == "(") - (kind == ")"), ahead + 1
    return kind == ","
