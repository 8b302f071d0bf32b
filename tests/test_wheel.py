"""The built wheel is whole, and works away from the checkout."""

import os
import shutil
import subprocess
import sys
import zipfile

import pytest
from helpers import EXAMPLES, ROOT

LAYERS = [
    "backends",
    "dialects",
    "driver",
    "frontends",
    "passes",
    "semantics",
    "support",
    "synthesis",
]
PROGRAMS = [
    ["qunity/grover.qunity"],
    ["iflet/qft.ph", "--input", "0110"],
    ["pi/toffoli.pi", "--input", "110"],
    ["qpi/grover.qpi"],
    ["spm/loops.spm", "--list-bound", "1", "--input", "11"],
    ["pqk/teleport.pqk"],
    ["qasm/adder.qasm"],
]

# Takes the editable install out of the way, so that nothing can come from the checkout.
COMPILE = """
import sys
sys.meta_path[:] = [f for f in sys.meta_path if "editable" not in getattr(f, "__module__", "")]
import xdsl_qopt
from xdsl_qopt.driver.opt_main import Qopt
assert xdsl_qopt.__file__.startswith(sys.argv[1])
for arguments in eval(sys.argv[2]):
    for target in ("qasm3", "qir"):
        assert Qopt([*arguments, "-t", target]).status() == 0, arguments
"""


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    skipped = shutil.ignore_patterns(".*", "__pycache__", "*.egg-info", "build", "tests")
    shutil.copytree(ROOT, folder / "source", ignore=skipped)
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder]
    subprocess.run([*build, folder / "source"], check=True, capture_output=True, cwd=folder)
    return zipfile.ZipFile(next(folder.glob("*.whl")))


def test_wheel_holds_every_module_and_library_file(wheel):
    files = (path for layer in LAYERS for path in (ROOT / layer).rglob("*") if path.is_file())
    wanted = {path.relative_to(ROOT).as_posix() for path in files if path.suffix != ".pyc"}
    names = [name for name in wheel.namelist() if name.startswith("xdsl_qopt/")]
    assert {name.partition("/")[2] for name in names} == wanted | {"__init__.py", "py.typed"}


def test_wheel_compiles_every_language_to_both_backends(wheel, tmp_path):
    wheel.extractall(tmp_path)
    programs = [[str(EXAMPLES / file), *flags] for file, *flags in PROGRAMS]
    done = subprocess.run(
        [sys.executable, "-c", COMPILE, str(tmp_path), repr(programs)],
        cwd=tmp_path,
        env={**os.environ, "PYTHONPATH": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("OPENQASM 3") == done.stdout.count("define i64 @main()") == 7
