"""The frontend's entry point, and its notation for values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NoReturn

from ...dialects.common import ENTRY
from ...dialects.spm.bounds import infer_bounds
from ...dialects.spm.types import Type
from ...dialects.spm.values import decode, encode, format_value
from ...support.errors import CompileError, did_you_mean
from ...support.parsing import END
from ...support.shapes import Shape
from ...support.source import SourceFile, Span
from ..base import Language, Program, Request
from .builder import Builder, pattern_of
from .checker import check, check_value
from .parser import parse
from .syntax import ValueNode
from .value_parser import ValueParser


@dataclass(frozen=True)
class _Notation:
    type: Type
    shape: Shape

    def format(self, bits: int) -> str:
        return format_value(decode(bits, self.shape, self.type), self.type)

    def parse(self, source: SourceFile) -> int:
        parser = ValueParser(source)
        value = parser.value()
        parser.expect(END)
        check_value(value, self.type, _refuse_variable)
        bits = encode(pattern_of(value, []), self.shape)
        if bits is None:
            raise CompileError(value.span, "a list in this value is longer than --list-bound")
        return bits


def _refuse_variable(variable: ValueNode, type_: Type) -> NoReturn:
    raise CompileError(variable.span, f"expected a value of type {type_}, found a variable")


class _SymmetricPatternMatching(Language):
    def compile(self, request: Request) -> Program:
        file = parse(request.source)
        typing = check(file)
        name = (request.entry or ENTRY).removeprefix("@")
        if name not in file.definitions:
            hint = did_you_mean(name, file.definitions) or "; --entry NAME picks the entry"
            raise CompileError(Span(request.source, 0, 1), f"there is no iso {name}{hint}")
        module, entry = Builder(request, typing, name).build(file)
        bounds, (source, target) = infer_bounds(entry), entry.signature.data
        shapes = bounds.input_shape, bounds.output_shape
        return Program(module, *shapes, _Notation(source, shapes[0]), _Notation(target, shapes[1]))


LANGUAGE: Language = _SymmetricPatternMatching()
