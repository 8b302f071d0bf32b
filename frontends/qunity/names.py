"""
What each name refers to: the program's last definition of it, or else the library's.

The standard library sees the program's definitions too, as the paper's does. The library for
algorithms never does, so where the program replaces a standard name it gets a copy of its own.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from ...support.errors import CompileError, did_you_mean
from ..defines import Defines
from .library import ALGORITHMS, STANDARD, Library, is_private, library_of
from .syntax import Declaration, Node, sigil_of


class Names:
    def __init__(self, declarations: Sequence[Declaration], defines: Defines) -> None:
        self._own: dict[str, Declaration] = {}
        for declaration in declarations:
            self._own[declaration.name] = declaration
            self._own |= {each.name: declaration for each in declaration.constructors}
        self.defined = {
            each.span: defines.value_of(each.name)
            for each in self._own.values()
            if each.name[0] == "#" and not each.parameters and each.body
            if each.body.kind not in ("[]", "..", "tuple", "lambda")
        }
        """What `-D` makes of the number that is defined at each place."""
        self._standard = library_of(STANDARD)
        self.uses_algorithms = False
        self._replaces_standard = any(name in self._standard.places for name in self._own)

    def _libraries(self, *, is_sealed: bool = False) -> Iterator[Library]:
        needs_copy = is_sealed and self._replaces_standard
        yield library_of(STANDARD, is_copy=True) if needs_copy else self._standard
        yield library_of(ALGORITHMS)

    def sigil_for(self, bare: str) -> str:
        """Whether a name without a sigil means an expression or a program."""
        tables = self._own, *(library.places for library in self._libraries())
        return next((sigil for table in tables for sigil in "$@" if sigil + bare in table), "@")

    def lookup(self, use: Node, parameters: Iterable[str]) -> Declaration:
        """A constructor leads to its type."""
        name, file = use.text, use.span.file
        is_sealed = file.is_library and file not in self._standard.files
        if name in self._own and not is_sealed and not (file.is_library and is_private(name)):
            return self._own[name]
        if file.is_library or not is_private(name):
            for library in self._libraries(is_sealed=is_sealed):
                if name in library.places:
                    self.uses_algorithms |= library is not self._standard
                    return library.declaration(name)
        known = [*parameters, *self._own]
        known += (n for library in self._libraries() for n in library.places if not is_private(n))
        same_sort = [other for other in known if sigil_of(other) == sigil_of(name)]
        respelled = [other for other in known if other[1:] == name[1:] and len(name) > 2]
        advice = did_you_mean(name, respelled) or did_you_mean(name, same_sort)
        raise CompileError(use.span, f"{name} is not defined{advice}")
