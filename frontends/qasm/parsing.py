"""The reference parser, with its faults turned into located errors."""

from __future__ import annotations

import re
from contextlib import redirect_stderr
from io import StringIO
from typing import Any

from openqasm3 import ast
from openqasm3 import parser as reference

from ...support.errors import CompileError, printable
from ...support.source import SourceFile, Span
from .plain_calls import take_plain_calls

_COMMENTS_AND_STRINGS = r'//.*|/\*[\s\S]*?(?:\*/|\Z)|"[^"\n]*"'
_MOST_BRACKETS = 200
"""The reference parser takes quadratic time in their depth."""
_MOST_BLOCKS = 2000


def parse(source: SourceFile) -> ast.Program:
    text = re.sub(r"[^\S\n]", " ", source.text)
    code = re.sub(_COMMENTS_AND_STRINGS, lambda found: re.sub(".", " ", found[0]), text)
    if not code.strip():
        raise CompileError(source.span_at(1, 1), "there is no program in this file")
    _check_nesting(source, code)
    version = reference.parse_version(text)
    if version is not None and version[0] not in (2, 3):
        raise CompileError(source.span_at(1, 1), f"OpenQASM {version[0]} is not supported")
    calls, rest = take_plain_calls(text, code)
    program = _parse_with_reference(rest, source)
    program.statements = sorted(
        [*program.statements, *calls], key=lambda each: each.span.start_line if each.span else 0
    )
    return program


def _parse_with_reference(text: str, source: SourceFile) -> ast.Program:
    try:
        # The parser prints what it also raises.
        with redirect_stderr(StringIO()):
            return reference.parse(text, ignore_version=True)
    except reference.QASM3ParsingError as error:
        raise _located(error, source) from None
    except ValueError as error:
        raise CompileError(None, f"a number cannot be read: {error}") from None


def span_of(node: ast.QASMNode, source: SourceFile) -> Span | None:
    if node.span is None:
        return None
    first = source.span_at(node.span.start_line, node.span.start_column + 1)
    return first.to(source.span_at(node.span.end_line, node.span.end_column + 1))


def _located(error: reference.QASM3ParsingError, source: SourceFile) -> CompileError:
    message, line, column = str(error), error.line, error.column
    if place := re.match(r"L(\d+):C(\d+): ", message):
        message, line, column = message[place.end() :], int(place[1]), int(place[2])
    causes: tuple[Any, ...] = getattr(error.__cause__, "args", ())
    if token := next((getattr(cause, "offendingToken", None) for cause in causes), None):
        line, column = token.line, token.column
        message = f"unexpected {'end of file' if token.text == '<EOF>' else repr(token.text)}"
    message = printable(message[:200])
    return CompileError(source.span_at(line or 1, (column or 0) + 1), message)


def _check_nesting(source: SourceFile, code: str) -> None:
    brackets = blocks = 0
    for found in re.finditer(r"[][(){}]", code):
        brackets += (found[0] in ("(", "[")) - (found[0] in (")", "]"))
        blocks += (found[0] == "{") - (found[0] == "}")
        if brackets > _MOST_BRACKETS or blocks > _MOST_BLOCKS:
            most = f"{_MOST_BRACKETS} brackets or {_MOST_BLOCKS:,} blocks"
            raise CompileError(Span(source, *found.span()), f"OpenQASM may nest at most {most}")
