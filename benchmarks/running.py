"""Running a command as a user would, and measuring it."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).parent
EXAMPLES = HERE.parent / "examples"
_SCRATCH = tempfile.TemporaryDirectory(prefix="qopt-bench-")

Table = Iterator[Sequence[object]]
"""The headings, then the rows."""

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
class Run:
    output: str
    seconds: float
    megabytes: float


def saved(name: str, text: str) -> Path:
    path = Path(_SCRATCH.name, name)
    path.write_text(text, encoding="utf-8")
    return path


def run(tool: str, *arguments: object, repeats: int = 1) -> Run:
    """The fastest of some runs of a tool of this environment. It must succeed."""
    command = [str(Path(sys.executable).with_name(tool)), *map(str, arguments)]
    usage = Path(_SCRATCH.name, "usage")
    runs: list[Run] = []
    for _ in range(repeats):
        launch = [sys.executable, "-S", "-c", _LAUNCHER, str(usage), *command]
        done = subprocess.run(launch, capture_output=True, text=True, cwd=HERE.parent)
        if done.returncode:
            raise SystemExit(f"{' '.join(command)} failed:\n{done.stdout}{done.stderr}")
        seconds, peak = map(float, usage.read_text().split())
        runs.append(
            Run(done.stdout, seconds, peak / (2**20 if sys.platform == "darwin" else 2**10))
        )
    return min(runs, key=lambda each: each.seconds)
