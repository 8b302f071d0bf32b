"""The frontend of `.pi` files."""

from ..combinators.program import CombinatorLanguage

LANGUAGE = CombinatorLanguage(is_quantum=False)
