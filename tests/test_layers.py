"""Imports point one way."""

import ast
import subprocess
import sys
from graphlib import TopologicalSorter
from importlib.util import resolve_name

import pytest
from helpers import ROOT

LEVELS = {
    "support": 0,
    "dialects": 1,
    "synthesis": 2,
    "frontends": 3,
    "passes": 3,
    "backends": 3,
    "semantics": 3,
    "driver": 4,
}


def imports_of(path):
    """What the file imports of this package, as paths of names below it."""
    package = ".".join(("xdsl_qopt", *path.relative_to(ROOT).parts[:-1]))
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            if module.startswith("xdsl_qopt"):
                assert node.level, f"{path} imports {module} by its absolute name"
                yield from (f"{module}.{name.name}".split(".")[1:] for name in node.names)


@pytest.mark.parametrize("layer", LEVELS)
def test_a_layer_imports_only_lower_ones(layer):
    used = {parts[0] for path in (ROOT / layer).rglob("*.py") for parts in imports_of(path)}
    assert layer in used
    assert {other for other in used - {layer} if LEVELS[other] >= LEVELS[layer]} == set()


def test_no_frontend_imports_another():
    frontends = {path.parent.name for path in ROOT.glob("frontends/*/language.py")}
    assert len(frontends) == 7
    for name in frontends:
        files = (ROOT / "frontends" / name).rglob("*.py")
        used = {parts[1] for path in files for parts in imports_of(path) if parts[0] == "frontends"}
        assert used & frontends <= {name}


def module_file(parts):
    """The file of the longest beginning of a path of names that is a module."""
    for length in range(len(parts), 0, -1):
        base = ROOT.joinpath(*parts[:length])
        for path in (base.with_suffix(".py"), base / "__init__.py"):
            if path.exists():
                return path
    return ROOT / "__init__.py"


def source_files():
    return [path for layer in LEVELS for path in (ROOT / layer).rglob("*.py")]


def test_no_files_import_each_other_in_a_circle():
    graph = {path: {module_file(parts) for parts in imports_of(path)} for path in source_files()}
    # Raises, with the circle.
    assert len([*TopologicalSorter(graph).static_order()]) > len(LEVELS)


def test_only_processes_of_our_own_are_tuned():
    users = {
        path.relative_to(ROOT).as_posix()
        for path in source_files()
        if ["support", "deep", "run_deep"] in imports_of(path)
    }
    assert users == {"driver/command.py", "support/child.py"}


def test_synthesis_loads_no_xdsl():
    modules = [".".join(path.relative_to(ROOT).with_suffix("").parts) for path in source_files()]
    imports = "".join(f"import xdsl_qopt.{m}\n" for m in modules if m.startswith("synthesis."))
    script = f"{imports}import sys\nassert 'xdsl' not in sys.modules"
    subprocess.run([sys.executable, "-c", script], check=True)
