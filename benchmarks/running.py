"""Running a command as a user would and measuring it, and sharing rows among the cores."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from multiprocessing import get_context
from pathlib import Path
from typing import TypeVar

HERE = Path(__file__).parent
EXAMPLES = HERE.parent / "examples"
_SCRATCH = tempfile.TemporaryDirectory(prefix="qopt-bench-")

Row = Sequence[object]
Table = Iterator[Row]
"""The headings, then the rows."""

T = TypeVar("T")
R = TypeVar("R")

# A child's peak memory starts at its parent's, and this process holds Qiskit. So a small one forks.
_LAUNCHER = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[2:])
seconds, usage = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
open(sys.argv[1], "w").write(f"{seconds} {usage.ru_maxrss}")
sys.exit(status)
"""


@dataclass(frozen=True)
class Request:
    """What the command line asks of each section."""

    rows: Sequence[str] = ()
    """Only the rows whose names contain one of these, if any is given."""
    qualtran: Path = Path(sys.executable)
    """A Python that has Qualtran."""
    circuits: Path | None = None
    write: bool = False

    def wants(self, name: str) -> bool:
        return not self.rows or any(part in name for part in self.rows)


@dataclass(frozen=True)
class Run:
    output: str
    seconds: float
    megabytes: float

    @property
    def usage(self) -> tuple[str, str]:
        return f"{self.seconds:.2f}", f"{self.megabytes:.0f}"


def saved(name: str, text: str) -> Path:
    path = Path(_SCRATCH.name, name)
    path.write_text(text, encoding="utf-8")
    return path


def run(tool: str | Path, *arguments: object, patience: float = 0) -> Run:
    """
    Runs a tool of this environment, or the one at an absolute path. It must succeed.

    It is run again until `patience` seconds are spent, and the fastest run counts.
    """
    command = [str(Path(sys.executable).parent / tool), *map(str, arguments)]
    usage = Path(_SCRATCH.name, "usage")
    runs: list[Run] = []
    while not runs or sum(each.seconds for each in runs) < patience:
        launch = [sys.executable, "-S", "-c", _LAUNCHER, str(usage), *command]
        done = subprocess.run(launch, capture_output=True, text=True, cwd=HERE.parent)
        if done.returncode:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stdout[-2000:]}{done.stderr}")
        seconds, peak = map(float, usage.read_text().split())
        runs.append(
            Run(done.stdout, seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))
        )
    return min(runs, key=lambda each: each.seconds)


def in_parallel(work: Callable[[T], R], items: Iterable[T]) -> Iterator[R]:
    """The results in order. Nothing that is timed belongs here."""
    # Qiskit's threads do not survive a fork.
    with ProcessPoolExecutor(os.cpu_count(), get_context("spawn")) as pool:
        yield from pool.map(work, items)


def ratio(ours: float, theirs: float) -> str:
    return f"{ours / theirs:.2f}"
