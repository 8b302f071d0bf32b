"""What the generators of random programs give."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Sample:
    language: str
    """The frontend's name, as `-f` takes it."""
    source: str
    constructs: frozenset[str]
    """What the program uses, such as "nested control", for the count of what a run covered."""
    entry: str | None = None
    list_bound: int | None = None
    plain: str | None = None
    """The same program without what only the compiler should have to understand."""
    is_pure: bool = False
    """For OpenQASM, whether its runs that succeed are an operator with a global phase."""
