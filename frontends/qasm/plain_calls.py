"""Reads the lines that hold just one plain gate call, which the reference parser is slow on."""

from __future__ import annotations

import re
from collections.abc import Container

from openqasm3 import ast

from . import gates

_NAME = r"[A-Za-z_]\w*"
_INDEX = r"\d{1,9}"
_FACTOR = r"(?:pi|\d{1,30}(?:\.\d{1,30})?(?:e[-+]?\d{1,3})?)"
_ANGLE = rf" *-?{_FACTOR}(?: *[*/] *{_FACTOR})* *"
_OPERAND = rf"(?:{_NAME}(?:\[{_INDEX}\])?|\${_INDEX})"
_CALL = re.compile(
    rf" *+(?P<whole>(?P<modifiers>(?:(?:neg)?ctrl(?:\({_INDEX}\))? *@ *)*)(?P<name>{_NAME})"
    rf"(?:\((?P<angles>{_ANGLE}(?:,{_ANGLE})*)\) *| +)(?P<qubits>{_OPERAND}(?:, *{_OPERAND})*);) *",
    re.ASCII,
)


def take_plain_calls(text: str, code: str) -> tuple[list[ast.QuantumGate], str]:
    """
    Those outside any block, and the text with their lines left empty.

    `code` has the same lines as `text`, with its comments and strings blanked.
    """
    names = {*gates.BUILT_IN, *re.findall(rf"\bgate +({_NAME})", code)}.union(
        *gates.LIBRARIES.values()
    )
    lines = text.split("\n")
    filled = [(index, line) for index, line in enumerate(code.split("\n")) if line.strip()]
    calls: list[ast.QuantumGate] = []
    depth, is_between_statements = 0, False
    for (index, line), (_, following) in zip(filled, [*filled[1:], (0, "")], strict=False):
        stands_alone = is_between_statements and not following.lstrip().startswith("else")
        is_bare = line.rstrip() == lines[index].partition("//")[0].rstrip()
        if stands_alone and is_bare and (call := _call(line, index + 1, names)):
            calls.append(call)
            lines[index] = ""
            continue
        depth += line.count("{") - line.count("}")
        # A brace may also close the set of a `for`, whose body then follows.
        is_between_statements = not depth and line.rstrip().endswith(";")
    return calls, "\n".join(lines)


def _call(line: str, number: int, names: Container[str]) -> ast.QuantumGate | None:
    found = _CALL.fullmatch(line)
    if found is None or found["name"] not in names:
        return None
    span, angles_span = (
        ast.Span(number, found.start(part), number, found.end(part) - 1)
        for part in ("whole", "angles")
    )
    modifiers = [
        ast.QuantumGateModifier(
            ast.GateModifierName[kind], ast.IntegerLiteral(int(amount)) if amount else None
        )
        for kind, amount in re.findall(r"([a-z]+)(?:\((\d+))?", found["modifiers"])
    ]
    angles = [_angle(each, angles_span) for each in (found["angles"] or "").split(",") if each]
    qubits = [_operand(each.strip()) for each in found["qubits"].split(",")]
    call = ast.QuantumGate(modifiers, ast.Identifier(found["name"]), angles, qubits)
    call.span = span
    return call


def _angle(text: str, span: ast.Span) -> ast.Expression:
    first, *rest = re.split(r"([*/])", text.replace(" ", ""))
    angle = _factor(first.removeprefix("-"))
    if first.startswith("-"):
        angle = ast.UnaryExpression(ast.UnaryOperator["-"], angle)
    for operator, factor in zip(rest[::2], rest[1::2], strict=True):
        angle = ast.BinaryExpression(ast.BinaryOperator[operator], angle, _factor(factor))
        angle.span = span
    return angle


def _factor(text: str) -> ast.Expression:
    if text == "pi":
        return ast.Identifier(text)
    return ast.IntegerLiteral(int(text)) if text.isdecimal() else ast.FloatLiteral(float(text))


def _operand(text: str) -> ast.Identifier | ast.IndexedIdentifier:
    name, _, index = text.rstrip("]").partition("[")
    if not index:
        return ast.Identifier(name)
    return ast.IndexedIdentifier(ast.Identifier(name), [[ast.IntegerLiteral(int(index))]])
