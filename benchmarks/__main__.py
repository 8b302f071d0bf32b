"""Runs the benchmarks and prints their tables as Markdown."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from . import algorithms, kernel_sizes, page, size, speed, t_counts
from .running import Request, Table

SECTIONS: dict[str, Callable[[Request], Table]] = {
    "cx": kernel_sizes.against_qiskit,
    "t": kernel_sizes.against_qualtran,
    "trade": kernel_sizes.trade,
    "fields": t_counts.field_multipliers,
    "circuits": t_counts.supplied_circuits,
    "size": size.against_qiskit,
    "naive": size.with_a_naive_library,
    "flat": algorithms.flat,
    "kept": algorithms.kept,
    "length": algorithms.growth_with_length,
    "scale": speed.families,
    "languages": speed.other_languages,
    "startup": speed.start_up,
    "extremes": speed.extremes,
}


def parse(arguments: list[str]) -> tuple[list[str], Request]:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    add = parser.add_argument
    add("sections", nargs="*", metavar="SECTION", help=f"of {', '.join(SECTIONS)} (default: all)")
    add("--qualtran", default=sys.executable, metavar="PYTHON", help="a Python that has Qualtran")
    add("--circuits", type=Path, metavar="FOLDER", help="OpenQASM files for the section `circuits`")
    extent = parser.add_mutually_exclusive_group().add_argument
    extent("--row", action="append", default=[], help="only rows whose names contain this")
    extent("--write", action="store_true", help="put the tables and the plot into docs/")
    given = parser.parse_args(arguments)
    sections = given.sections or [name for name in SECTIONS if given.circuits or name != "circuits"]
    if unknown := [name for name in sections if name not in SECTIONS]:
        parser.error(f"there is no section {unknown[0]}; choose from {', '.join(SECTIONS)}")
    if "circuits" in sections and not (given.circuits and any(given.circuits.glob("*.qasm"))):
        parser.error("the section `circuits` needs --circuits and a folder with .qasm files")
    # The path is not resolved, since an environment's Python is a link to the system's.
    qualtran = Path(given.qualtran).absolute()
    if not qualtran.is_file():
        parser.error(f"there is no file {qualtran}")
    return sections, Request(given.row, qualtran, given.circuits, given.write)


def main() -> None:
    sections, request = parse(sys.argv[1:])
    for name in sections:
        print(f"\n## {name}\n")
        lines: list[str] = []
        for line in page.markdown(SECTIONS[name](request)):
            print(line, flush=True)
            lines.append(line)
        if request.write:
            page.write_section(name, "\n".join(lines))
            page.write_section("machine", page.machine())


if __name__ == "__main__":
    main()
