"""The manual's commands and code run as they are written, and its links lead somewhere."""

import os
import re
import runpy
import subprocess
import sys
from pathlib import Path

import pytest
from helpers import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(page, language):
    text = page.read_text(encoding="utf-8")
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.MULTILINE | re.DOTALL)


@pytest.fixture
def shell(tmp_path):
    """Runs a command in a scratch folder that has the examples."""
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"

    def run(*command):
        return subprocess.run(
            command,
            cwd=tmp_path,
            env={**os.environ, "PATH": path},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    return run


def as_pattern(shown):
    """A line of three dots stands for any lines."""
    lines = (line.rstrip() for line in shown.strip().splitlines())
    return "".join(r"(?:.*\n)*?" if x.strip() == "..." else re.escape(x) + r" *\n" for x in lines)


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if blocks(page, "console") or blocks(page, "python")],
    ids=lambda page: str(page.relative_to(ROOT)),
)
def test_commands_print_what_is_shown_and_python_runs(page, shell):
    for block in blocks(page, "console"):
        for command, shown in re.findall(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
            done = shell("bash", "-c", command)
            printed = done.stdout.strip() + "\n" if done.stdout.strip() else ""
            assert re.fullmatch(as_pattern(shown), printed), f"$ {command}\n{printed}"
            assert shown or not done.returncode, command
    done = shell("python", "-c", "\n".join(blocks(page, "python")))
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("page", PAGES, ids=lambda page: str(page.relative_to(ROOT)))
def test_links_lead_to_files(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text(encoding="utf-8"), flags=re.DOTALL)
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", prose)
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_reference_is_current():
    for path, text in runpy.run_path(str(ROOT / "docs" / "generate_reference.py"))[
        "pages"
    ]().items():
        assert path.read_text(encoding="utf-8") == text, "run `make reference`"
