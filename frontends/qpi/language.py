"""The frontend of `.qpi` files."""

from ..combinators.program import CombinatorLanguage

LANGUAGE = CombinatorLanguage(is_quantum=True)
