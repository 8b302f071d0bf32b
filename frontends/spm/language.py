"""The frontend's entry point, and its notation for values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NoReturn

from ...dialects.common import ENTRY
from ...dialects.spm.bounds import UnfoldedTooLittle, infer_bounds
from ...dialects.spm.types import Type
from ...dialects.spm.values import decode, encode, format_value
from ...support.errors import CompileError, did_you_mean
from ...support.parsing import END
from ...support.shapes import Shape
from ...support.source import SourceFile, Span
from ..base import Language, Program, Request
from ..numbers import Node
from . import syntax
from .amplitudes import Numbers
from .builder import Builder
from .checker import check, check_value
from .core import ValueNode
from .expansion import Expander
from .parser import Parser
from .sums import Budget, Sums


@dataclass(frozen=True)
class _Notation:
    type: Type
    shape: Shape

    def format(self, bits: int) -> str:
        return format_value(decode(bits, self.shape, self.type), self.type)

    def parse(self, source: SourceFile) -> int:
        parser = Parser(source)
        written, _ = parser.value(), parser.expect(END)
        value = Sums(Numbers(None, {}), Budget(), _refuse_iso).plain(written)
        check_value(value, self.type, _refuse_variable)
        bits = encode(value.pattern, self.shape)
        if bits is None:
            raise CompileError(value.span, "a list in this value is longer than --list-bound")
        return bits


def _refuse_iso(iso: Node, argument: ValueNode) -> NoReturn:
    raise CompileError(iso.span, "expected a value, found an iso that is applied to one")


def _refuse_variable(variable: ValueNode, type_: Type) -> NoReturn:
    raise CompileError(variable.span, f"expected a value of type {type_}, found a variable")


class _SymmetricPatternMatching(Language):
    def compile(self, request: Request) -> Program:
        file = Parser(request.source).declarations()
        longest = request.list_bound or 0
        while True:
            try:
                return _compile(request, file, longest)
            except UnfoldedTooLittle:
                # Lists can outgrow the input's bound. The limits end this if nothing else does.
                longest = 2 * longest + 1


def _compile(request: Request, file: syntax.File, longest: int) -> Program:
    wanted = _entry(request)
    core, name = Expander(file, request.defines, longest).expand(wanted)
    typing = check(core)
    if name is None:
        hint = did_you_mean(wanted.name, file.definitions) or "; --entry NAME picks the entry"
        raise CompileError(Span(request.source, 0, 1), f"there is no iso {wanted.name}{hint}")
    module, entry = Builder(request, typing, name).build(core)
    bounds, (source, target) = infer_bounds(entry), entry.signature.data
    shapes = bounds.input_shape, bounds.output_shape
    return Program(module, *shapes, _Notation(source, shapes[0]), _Notation(target, shapes[1]))


def _entry(request: Request) -> syntax.Use:
    """A name, with the numbers that it takes."""
    parser = Parser(SourceFile("--entry", (request.entry or ENTRY).removeprefix("@")))
    entry, _ = parser.iso(), parser.expect(END)
    if not isinstance(entry, syntax.Use):
        raise CompileError(entry.span, "the entry is a name, with any numbers that it takes")
    return entry


LANGUAGE: Language = _SymmetricPatternMatching()
