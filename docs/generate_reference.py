"""Writes docs/reference from the docstrings of operations and passes, and from their lit tests."""

import dataclasses
import inspect
import io
import re
import shlex
from collections.abc import Iterator
from contextlib import redirect_stdout
from pathlib import Path
from tempfile import NamedTemporaryFile

from xdsl_qopt.driver.opt_main import Qopt
from xdsl_qopt.driver.tables import DIALECTS, load
from xdsl_qopt.passes import PASSES, load_pass

DOCS = Path(__file__).parent
TESTS = DOCS.parent / "tests" / "filecheck"
NOTICE = "`make reference` writes this page from the code and its tests."


def operations() -> Iterator[str]:
    yield f"# Operations\n\n{NOTICE}"
    for name, place in DIALECTS.items():
        yield f"## {name}"
        yield f"The [tests](../../tests/filecheck/dialects/{name}) show the syntax of each one."
        for op in load(place).operations:
            yield f"### `{op.name}`\n\n{inspect.getdoc(op)}"


def passes() -> Iterator[str]:
    yield f"# Passes\n\n{NOTICE}"
    for name in PASSES:
        kind = load_pass(name)
        yield f"## `{name}`\n\n{inspect.getdoc(kind)}"
        if options := [_option(field) for field in dataclasses.fields(kind)]:
            yield f"Options: {', '.join(options)}."
        yield from _example(name)


def _option(field: dataclasses.Field[object]) -> str:
    name = field.name.replace("_", "-")
    if field.default in (None, dataclasses.MISSING):
        return f"`{name}`"
    return f"`{name}={str(field.default).lower()}`"


def _example(name: str) -> Iterator[str]:
    """The first case of the pass's test, and what the test's first pipeline makes of it."""
    path = TESTS / "passes" / f"{name}.mlir"
    text = path.read_text(encoding="utf-8")
    command = shlex.split(re.findall(r"// RUN: (.*)", text)[0])
    pipeline = command[command.index("-p") + 1]
    case = re.sub(r"^ *// [A-Z][A-Z0-9-]*:.*\n?", "", text.split("// -----")[0], flags=re.M)
    with NamedTemporaryFile("w", suffix=".mlir", encoding="utf-8") as file:
        print(case, file=file, flush=True)
        with redirect_stdout(io.StringIO()) as printed:
            assert Qopt([file.name, "-p", pipeline]).status() == 0
    after = printed.getvalue().strip().splitlines()[1:-1]
    yield f"```mlir\n{case.strip()}\n```"
    yield f"After `{pipeline}`:"
    yield "```mlir\n" + "\n".join(line.removeprefix("  ") for line in after) + "\n```"


def pages() -> dict[Path, str]:
    folder = DOCS / "reference"
    parts = {folder / "operations.md": operations(), folder / "passes.md": passes()}
    return {path: "\n\n".join(paragraphs) + "\n" for path, paragraphs in parts.items()}


if __name__ == "__main__":
    for path, text in pages().items():
        path.write_text(text, encoding="utf-8")
