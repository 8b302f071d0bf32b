"""Parsing and verifying IR, with faults reported as every language's are."""

from __future__ import annotations

import re
import threading
from collections.abc import Generator
from contextlib import contextmanager
from traceback import walk_tb
from typing import NoReturn

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, Operation
from xdsl.parser import Parser, ParserState
from xdsl.utils.exceptions import MultipleSpansParseError, ParseError
from xdsl.utils.lexer import Input
from xdsl.utils.mlir_lexer import MLIRLexer

from ..dialects.common import locate, span_of
from ..support.errors import CompileError, Note, did_you_mean
from ..support.limits import Limit
from ..support.source import SourceFile, Span

_BRACKETS = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|//.*|->|[(\[{<]|[)\]}>]')
_OTHER_SPACES = re.compile(r'("(?:[^"\\\n]|\\.)*+"?)|[^\S\n\t ]')


class _Lexer(MLIRLexer):
    # xDSL's pattern backtracks exponentially on a string that is never closed.
    _unescaped_characters_regex = re.compile(r'"(?:[^"\\\n\v\f]++|\\(?:["nt\\]|[0-9A-Fa-f]{2}))*+"')


class _LocatingParser(Parser):
    def __init__(self, ctx: Context, source: SourceFile) -> None:
        self._source, text = source, source.text
        if not text.isascii():
            text = _OTHER_SPACES.sub(lambda found: found[1] or " ", text)
        super().__init__(ctx, "", source.name)
        self._parser_state = ParserState(_Lexer(Input(text, source.name)))

    @property
    def here(self) -> Span:
        token = self._current_token.span
        return Span(self._source, token.start, token.end)

    def parse_operation(self) -> Operation:
        start = self.here
        try:
            op = super().parse_operation()
        except ParseError as error:
            # xDSL blames the token after the name.
            if unknown := re.fullmatch(r"Operation (\S+) is not registered", error.msg):
                found = self._source.text.rfind(unknown[1], start.start, error.span.start)
                name = Span(self._source, found, found + len(unknown[1])) if found >= 0 else start
                hint = did_you_mean(unknown[1], (each.name for each in self.ctx.loaded_ops))
                raise CompileError(name, f"there is no operation {unknown[1]}{hint}") from None
            raise
        locate(op, start)
        return op


def parse_module(ctx: Context, source: SourceFile, *, implicit_module: bool = True) -> ModuleOp:
    _check_nesting(source)
    parser = None
    try:
        parser = _LocatingParser(ctx, source)
        if not parser.here.text and implicit_module:
            return ModuleOp([])
        with without_dumps():
            return parser.parse_module(implicit_module)
    except ParseError as error:
        raise located_parse_error(error, source) from None
    except Exception as error:
        # Custom syntax builds attributes and operations, which refuse in ways of their own.
        place = parser.here if parser else source.span_at(1, 1)
        if isinstance(error, CompileError):
            error.span = error.span or place
            raise
        raise CompileError(place, _describe(error)) from error


def located_parse_error(error: ParseError, source: SourceFile) -> CompileError:
    def span(start: int, end: int) -> Span:
        return Span(source, min(start, len(source.text)), end)

    others = error.refs if isinstance(error, MultipleSpansParseError) else []
    notes = [Note(span(at.start, at.end), remark or "see here") for at, remark in others]
    return CompileError(span(error.span.start, error.span.end), error.msg, notes)


def verify(module: ModuleOp) -> None:
    try:
        with without_dumps():
            module.verify()
    except CompileError:
        raise
    except Exception as error:
        raise located_error(error) from error


def located_error(error: Exception) -> CompileError:
    """xDSL's errors do not carry their operation, but the frames that they passed do."""
    owners = [frame.f_locals.get("self") for frame, _ in walk_tb(error.__traceback__)]
    ops = [each.parent_op() if isinstance(each, Block) else each for each in owners]
    culprit = next((each for each in reversed(ops) if isinstance(each, Operation)), None)
    return CompileError(span_of(culprit), _describe(error))


_patching = threading.RLock()


@contextmanager
def without_dumps() -> Generator[None]:
    """xDSL prints the whole module into each diagnostic, which is slow and can itself fail."""

    def emit_error(self: Operation, message: str, underlying_error: Exception) -> NoReturn:
        if isinstance(underlying_error, CompileError):
            raise underlying_error
        message = message.removeprefix("Operation does not verify: ")
        raise CompileError(span_of(self), f"{self.name}: {message}") from underlying_error

    with _patching:
        usual, Operation.emit_error = Operation.emit_error, emit_error
        try:
            yield
        finally:
            Operation.emit_error = usual


def _describe(error: Exception) -> str:
    if isinstance(error, RecursionError):
        return "this is nested too deeply"
    return str(error) or f"this is malformed ({type(error).__name__})"


def _check_nesting(source: SourceFile) -> None:
    most, depth = Limit.NESTING.most, 0
    if sum(map(source.text.count, "([{<")) <= most:
        return
    for found in _BRACKETS.finditer(source.text):
        if len(found[0]) == 1:
            depth += 1 if found[0] in "([{<" else -1
            if depth > most:
                raise Limit.NESTING.exceeded(Span(source, found.start(), found.end()))
