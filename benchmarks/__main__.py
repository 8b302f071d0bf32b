"""Runs the benchmarks and prints their tables as Markdown."""

import argparse
from collections.abc import Iterator

from . import size, speed
from .running import Table

SECTIONS = {
    "size": size.against_qiskit,
    "naive": size.with_a_naive_library,
    "scale": speed.families,
    "languages": speed.other_languages,
    "extremes": speed.extremes,
}


def markdown(table: Table) -> Iterator[str]:
    for index, row in enumerate(table):
        yield f"| {' | '.join(map(str, row))} |"
        if not index:
            yield "| --- |" + " ---: |" * (len(row) - 1)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--only", action="append", choices=SECTIONS, help="run just this section")
    for name in parser.parse_args().only or SECTIONS:
        print(f"\n## {name}\n")
        for line in markdown(SECTIONS[name]()):
            print(line, flush=True)


if __name__ == "__main__":
    main()
