"""Which declaration a name means. It is settled where the name is written, used or not."""

from __future__ import annotations

import math
from collections.abc import Generator
from contextlib import contextmanager

from ...support.errors import CompileError, Note, did_you_mean
from ...support.parsing import Token
from ...support.source import Span
from . import gates
from .syntax import GateDefinition, Role, Subroutine, Symbol

_KEYWORDS_OF_VERSION_2 = "OPENQASM include qreg creg gate opaque barrier measure reset if"
_KEYWORDS_OF_VERSION_3 = """
    OPENQASM include defcalgrammar def cal defcal gate extern box let break continue if else end
    return for while in switch case default pragma input output const readonly mutable qreg qubit
    creg bool bit int uint float angle complex array void duration stretch inv pow ctrl negctrl
    durationof delay reset measure barrier true false im
"""

CONSTANTS = {
    Symbol(name, Role.CONSTANT, None): value
    for names, value in (("pi π", math.pi), ("tau τ", math.tau), ("euler ℇ", math.e))
    for name in names.split()
}

Definition = GateDefinition | Subroutine


class Scopes:
    def __init__(self, *, is_version_2: bool) -> None:
        self.is_version_2 = is_version_2
        self.keywords = set(_KEYWORDS_OF_VERSION_3.split())
        """A file of OpenQASM 2 may take any that it does not have as a name."""
        self.keywords.update(["opaque"] if is_version_2 else [])
        self.inside: Definition | None = None
        self.loops = 0
        self._variables = {symbol.name: [symbol] for symbol in CONSTANTS}
        self._levels: list[dict[str, Symbol]] = [{}]
        self._defined: dict[str, Definition] = {}
        self._builtin = dict(gates.BUILT_IN_VERSION_2 if is_version_2 else gates.BUILT_IN)
        self._fixed = dict.fromkeys(self._builtin, "the language")
        """The built-in gates that a file cannot define, and where each comes from."""

    @property
    def is_global(self) -> bool:
        return len(self._levels) == 1

    @contextmanager
    def level(self, *, is_loop: bool = False) -> Generator[None]:
        self._levels.append({})
        self.loops += is_loop
        yield
        self.loops -= is_loop
        for name in self._levels.pop():
            self._variables[name].pop()

    @contextmanager
    def body_of(self, definition: Definition) -> Generator[None]:
        self.inside = definition
        with self.level():
            yield
        self.inside = None

    def include(self, library: str, span: Span) -> None:
        for name in gates.FIXED_NAMES[library]:
            if name in self._defined:
                note = Note(self._defined[name].span, "it is defined here")
                raise CompileError(span, f"{library} defines {name} again", [note])
            self._fixed[name] = library
        self._builtin |= gates.LIBRARIES[library]

    def declare(self, name: Token, role: Role) -> Symbol:
        earlier = self._levels[-1].get(name.text)
        self._claim(name, earlier or (self._defined.get(name.text) if self.is_global else None))
        symbol = self._levels[-1][name.text] = Symbol(name.text, role, name.span, self.is_global)
        self._variables.setdefault(name.text, []).append(symbol)
        if isinstance(self.inside, Subroutine):
            self.inside.symbols.append(symbol)
        return symbol

    def define(self, name: Token, definition: Definition) -> None:
        if self.is_version_2 and name.text == "gphase":
            self._fixed.pop(name.text, None)
        if name.text in self._fixed:
            origin = self._fixed[name.text]
            raise CompileError(name.span, f"the gate {name.text} is already defined by {origin}")
        self._claim(name, self._defined.get(name.text) or self._levels[0].get(name.text))
        self._defined[name.text] = definition

    def find(self, name: str) -> Symbol | None:
        symbols = self._variables.get(name)
        return symbols[-1] if symbols else None

    def variable(self, name: Token) -> Symbol:
        symbol = self.find(name.text)
        if symbol is None:
            if name.text in self._defined or name.text in self._builtin:
                raise CompileError(name.span, f"{name.text} is a gate or subroutine, not a value")
            hint = did_you_mean(name.text, (each for each, s in self._variables.items() if s))
            raise CompileError(name.span, f"{name.text} is not defined{hint}")
        if self.inside and symbol.is_global and symbol.role is not Role.CONSTANT:
            problem = f"{self.inside.name} sees only the constants outside it, and {name.text}"
            raise CompileError(name.span, f"{problem} is {symbol.role.value}; pass it in")
        return symbol

    def subroutine(self, name: str) -> Subroutine | None:
        found = self._defined.get(name)
        return found if isinstance(found, Subroutine) and not self.find(name) else None

    def gate(self, name: Token) -> gates.Builtin | GateDefinition:
        text = name.text
        found = self._defined.get(text) or self._builtin.get(text)
        # No statement can mistake a gate for a register, and OpenQASM 2 hides no gate at all.
        symbol = self.find(text)
        if symbol and not (found and (symbol.is_global or self.is_version_2)):
            raise CompileError(name.span, f"{text} is {symbol.role.value} here, not a gate")
        if isinstance(found, Subroutine):
            raise CompileError(name.span, f"{text} is a subroutine; call it as {text}(...)")
        if self.inside and self.inside.name == text:
            raise CompileError(name.span, f"the gate {text} cannot use itself")
        if found is not None:
            return found
        hints = (f'; add include "{k}";' for k, table in gates.LIBRARIES.items() if text in table)
        hint = next(hints, "") or did_you_mean(text, [*self._builtin, *self._defined])
        raise CompileError(name.span, f"the gate {text} is not defined{hint}")

    def _claim(self, name: Token, earlier: Symbol | Definition | None) -> None:
        if earlier is not None:
            note = Note(earlier.span, "it is first defined here")
            raise CompileError(name.span, f"{name.text} is already defined", [note])
        if name.text in self.keywords:
            if not self.is_version_2 or name.text in _KEYWORDS_OF_VERSION_2.split():
                raise CompileError(name.span, f"{name.text} is a keyword, so it cannot be a name")
            self.keywords.remove(name.text)
