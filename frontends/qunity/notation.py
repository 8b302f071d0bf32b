"""Values as a program writes them, with its own constructors."""

from __future__ import annotations

from dataclasses import dataclass

from ...dialects.qunity.orthogonality import outline_of
from ...dialects.rig.patterns import layout_of
from ...support.errors import CompileError
from ...support.shapes import format_bits, is_encoding
from ...support.source import SourceFile
from .elaborator import Elaborator
from .inference import Inference
from .parser import Parser
from .syntax import Node
from .types import PairType, Type, Variant, shape_of, spell


@dataclass(frozen=True)
class QunityNotation:
    """The type is known, so a constructor's arguments in braces are left out, and are optional."""

    type: Type
    elaborator: Elaborator

    def format(self, bits: int) -> str:
        shape = shape_of(self.type)
        if not is_encoding(shape, bits):
            return format_bits(bits, shape.width)
        words: list[str] = []
        _write(self.type, bits, words)
        return "".join(words)

    def parse(self, source: SourceFile) -> int:
        return self._read(Parser(source).whole_term(), self.type)

    def _read(self, node: Node, type_: Type) -> int:
        if isinstance(type_, PairType) and node.kind == "pair":
            left, right = map(self._read, node.parts, (type_.left, type_.right))
            return left | right << shape_of(type_.left).width
        if isinstance(type_, Variant):
            head, payload = node.parts if node.kind == "apply" else (node, None)
            for index, (name, arm) in enumerate(type_.arms[: len(type_.tails)]):
                if head.text == name and (name[0] == "@") == (payload is not None):
                    tags = type_.tags(index)
                    inner = self._read(payload, arm) if payload else 0
                    return sum(tag << k for k, (tag, _) in enumerate(tags)) | inner << len(tags)
        pattern, holes = outline_of(Inference(self.elaborator, {}).closed_expression(node, type_))
        if holes:
            message = f"expected a value of {spell(type_)}, made of constructors and pairs alone"
            raise CompileError(node.span, message)
        return sum(tag << bit for bit, tag in layout_of(pattern, shape_of(type_)).tags.items())


def _write(type_: Type, bits: int, words: list[str]) -> None:
    if isinstance(type_, PairType):
        width = shape_of(type_.left).width
        words.append("(")
        _write(type_.left, bits & ((1 << width) - 1), words)
        words.append(", ")
        _write(type_.right, bits >> width, words)
        words.append(")")
    elif isinstance(type_, Variant):
        index, last = 0, len(type_.tails) - 1
        while index < last and bits >> index & 1:
            index += 1
        name, payload = type_.arms[index]
        words.append(name)
        if name[0] == "@":
            needs_brackets = not isinstance(payload, PairType)
            words.append("(" * needs_brackets)
            _write(payload, bits >> min(index + 1, last), words)
            words.append(")" * needs_brackets)
    else:
        words.append("()")
