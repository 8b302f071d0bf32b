"""Parsing and verifying IR, with faults reported as every language's are."""

from __future__ import annotations

import re
from traceback import walk_tb

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, Operation
from xdsl.parser import Parser
from xdsl.utils.exceptions import MultipleSpansParseError, ParseError, VerifyException

from ..dialects.common import locate, span_of
from ..support.errors import CompileError, Note, did_you_mean, is_out_of_memory
from ..support.limits import Limit
from ..support.source import SourceFile, Span

_BRACKETS = re.compile(r'"(?:[^"\\\n]|\\.)*+"?|//.*|->|[(\[{<]|[)\]}>]')
_UP_TO_BAD_STRING = re.compile(
    r'(?:[^"/]++|//.*+|/|"(?:[^"\\\n\v\f]++|\\(?:["nt\\]|[0-9A-Fa-f]{2}))*+")*+'
)
_OTHER_SPACES = re.compile(r'("(?:[^"\\\n]|\\.)*+"?)|[^\S\n\t ]')


class _LocatingParser(Parser):
    def __init__(self, ctx: Context, source: SourceFile) -> None:
        self._source, text = source, source.text
        if not text.isascii():
            text = _OTHER_SPACES.sub(lambda found: found[1] or " ", text)
        super().__init__(ctx, text, source.name)

    @property
    def here(self) -> Span:
        """The lexer is one token ahead."""
        return Span(self._source, self.pos, self.lexer.pos)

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
    _check_strings(source)
    parser = None
    try:
        parser = _LocatingParser(ctx, source)
        if not parser.here.text and implicit_module:
            return ModuleOp([])
        return parser.parse_module(implicit_module)
    except ParseError as error:
        raise located_parse_error(error, source) from None
    except MemoryError:
        raise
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
        module.verify()
    except Exception as error:
        raise located_error(error) from None


def located_error(error: Exception) -> CompileError:
    """xDSL's errors do not carry their operation, but the frames that they passed do."""
    if is_out_of_memory(error):
        raise error
    # xDSL prints the module into the error. That is dropped, and so is a failure to print it.
    if isinstance(error.__context__, VerifyException) and not isinstance(error, CompileError):
        error = error.__context__
    vars(error).pop("__notes__", None)
    if isinstance(error, CompileError):
        return error
    owners = [frame.f_locals.get("self") for frame, _ in walk_tb(error.__traceback__)]
    ops = [each.parent_op() if isinstance(each, Block) else each for each in owners]
    culprit = next((each for each in reversed(ops) if isinstance(each, Operation)), None)
    message = _describe(error)
    if culprit and culprit.name not in message:
        message = f"{culprit.name}: {message}"
    return CompileError(span_of(culprit), message)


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


def _check_strings(source: SourceFile) -> None:
    """xDSL's lexer takes exponential time over a string that is never closed."""
    found = _UP_TO_BAD_STRING.match(source.text)
    if found and found.end() < len(source.text):
        problem = "this string is not closed on its line, or has an unknown escape"
        raise CompileError(Span(source, found.end(), found.end() + 1), problem)
