"""The primitive isomorphisms. Each one's type also says what it does: like letters correspond."""

from __future__ import annotations

from typing import NamedTuple

from ...support.shapes import UNIT, VOID, Product, Shape, Sum

Template = str | tuple["Template", str, "Template"]
"""`"0"`, `"1"`, a letter, or two templates around `"+"` or `"*"`."""


class Law(NamedTuple):
    source: Template
    target: Template
    inverse: str
    is_multiplicative: bool
    """It only regroups pairs, so it is the same in every basis."""


def _monoid(symbol: str, unit: str) -> list[tuple[str, Template, Template, str]]:
    def join(left: Template, right: Template) -> Template:
        return left, symbol, right

    return [
        (f"swap{symbol}", join("a", "b"), join("b", "a"), f"swap{symbol}"),
        (
            f"assocr{symbol}",
            join(join("a", "b"), "c"),
            join("a", join("b", "c")),
            f"assocl{symbol}",
        ),
        (f"unite{symbol}l", join(unit, "a"), "a", f"uniti{symbol}l"),
        (f"unite{symbol}r", join("a", unit), "a", f"uniti{symbol}r"),
    ]


def _laws() -> dict[str, Law]:
    multiplicative = _monoid("*", "1")
    others: list[tuple[str, Template, Template, str]] = [
        *_monoid("+", "0"),
        ("dist", (("a", "+", "b"), "*", "c"), (("a", "*", "c"), "+", ("b", "*", "c")), "factor"),
        ("absorbl", ("a", "*", "0"), "0", "factorzr"),
    ]
    laws: dict[str, Law] = {}
    for rows, is_multiplicative in ((multiplicative, True), (others, False)):
        for name, source, target, inverse in rows:
            laws[inverse] = Law(target, source, name, is_multiplicative)
            laws[name] = Law(source, target, inverse, is_multiplicative)
    return laws


LAWS = _laws()

_CONSTANTS = {"0": VOID, "1": UNIT}


def fits(template: Template, shape: Shape, letters: dict[str, Shape]) -> bool:
    """Extends `letters` with what they must stand for."""
    if isinstance(template, str):
        return (_CONSTANTS.get(template) or letters.setdefault(template, shape)) is shape
    left, symbol, right = template
    if not isinstance(shape, Sum | Product) or isinstance(shape, Sum) != (symbol == "+"):
        return False
    return fits(left, shape.left, letters) and fits(right, shape.right, letters)


def fill(template: Template, letters: dict[str, Shape]) -> Shape:
    """Raises KeyError if a letter stands for nothing."""
    if isinstance(template, str):
        return _CONSTANTS.get(template) or letters[template]
    left, symbol, right = template
    return (Sum if symbol == "+" else Product)(fill(left, letters), fill(right, letters))


def spell(template: Template, *, nested: bool = False) -> str:
    if isinstance(template, str):
        return {"0": "void", "1": "unit"}.get(template, template)
    left, symbol, right = template
    text = f"{spell(left, nested=True)} {symbol} {spell(right, nested=True)}"
    return f"({text})" if nested else text
