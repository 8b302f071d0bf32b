"""Parsing and verifying IR, with faults reported as every language's are."""

from __future__ import annotations

import re
from traceback import walk_tb

from xdsl.context import Context
from xdsl.dialects.builtin import ModuleOp
from xdsl.ir import Block, ErasedSSAValue, Operation
from xdsl.parser import Parser
from xdsl.utils.exceptions import MultipleSpansParseError, ParseError

from ..dialects.common import locate, span_of
from ..support.errors import CompileError, Note, did_you_mean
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
    """What `module.verify()` checks. That prints the whole module into each of its errors."""
    pending: list[Operation] = [module]
    outermost_first: list[Operation] = []
    while pending:
        outermost_first.append(op := pending.pop())
        for region in op.regions:
            pending += (inner for block in region.blocks for inner in block.ops)
    for op in reversed(outermost_first):
        try:
            _verify_alone(op)
        except (CompileError, MemoryError):
            raise
        except Exception as error:
            raise CompileError(span_of(op), f"{op.name}: {_describe(error)}") from error


def _verify_alone(op: Operation) -> None:
    for region in op.regions:
        for block in region.blocks:
            if block.is_empty:
                block.verify()
    op.verify_()
    # The rest of xDSL's checks are about these.
    is_last = op.parent is not None and op.next_op is None
    if is_last or op.successors or ErasedSSAValue in map(type, op.operands):
        op.verify(verify_nested_ops=False)


def located_error(error: Exception) -> CompileError:
    """xDSL's errors do not carry their operation, but the frames that they passed do."""
    owners = [frame.f_locals.get("self") for frame, _ in walk_tb(error.__traceback__)]
    ops = [each.parent_op() if isinstance(each, Block) else each for each in owners]
    culprit = next((each for each in reversed(ops) if isinstance(each, Operation)), None)
    return CompileError(span_of(culprit), _describe(error))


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
