"""The tables as Markdown, and their places in docs/benchmarks.md."""

import os
import platform
import re
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path

from .running import HERE, Table

PAGE = HERE.parent / "docs" / "benchmarks.md"


def markdown(table: Table) -> Iterator[str]:
    for index, row in enumerate(table):
        yield "| " + " | ".join(str(cell).replace("|", r"\|") for cell in row) + " |"
        if not index:
            yield "| --- |" + " ---: |" * (len(row) - 1)


def with_section(page: str, name: str, text: str) -> str:
    """Replaces what stands between `<!-- name -->` and `<!-- /name -->`."""
    before, opening, rest = page.partition(f"<!-- {name} -->\n")
    _, closing, after = rest.partition(f"<!-- /{name} -->")
    if not closing:
        raise ValueError(f"the page has no pair of markers for {name}")
    return f"{before}{opening}\n{text}\n\n{closing}{after}"


def write_section(name: str, text: str) -> None:
    PAGE.write_text(with_section(PAGE.read_text(encoding="utf-8"), name, text), encoding="utf-8")


def machine() -> str:
    listing = Path("/proc/cpuinfo")
    names = re.findall(r"model name\s*: (.*)", listing.read_text()) if listing.exists() else []
    return (
        f"Measured on {os.cpu_count()} cores of {names[0] if names else platform.machine()}, with "
        f"Python {platform.python_version()}, xDSL {version('xdsl')} and "
        f"Qiskit {version('qiskit')}."
    )
