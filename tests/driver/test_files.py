"""Reading files as people save them, and writing results whole or not at all."""

import os
import resource
import signal
import subprocess
import sys

import pytest
from helpers import EXAMPLES, output_of, qopt

from xdsl_qopt.driver import command

QOPT = [sys.executable, "-m", "xdsl_qopt.driver.qopt"]
SAMPLES = [EXAMPLES / "qasm" / "adder.qasm", EXAMPLES / "imports" / "diffusion.ph"]
IR = "// é\nfunc.func @main(%q: !gate.qubit) {\n  gate.h %q\n  func.return\n}\n"

SAVED_AS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "unmarked UTF-16": lambda text: text.encode("utf-16-be"),
    "unmarked UTF-32": lambda text: text.encode("utf-32-le"),
    "unmarked UTF-32, big-endian": lambda text: text.encode("utf-32-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "tabs": lambda text: text.replace(" ", "\t").encode(),
    "non-breaking spaces": lambda text: text.replace(" ", "\xa0").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "code page": lambda text: ("// déjà\n" + text).encode("cp1252"),
}


@pytest.mark.parametrize("form", SAVED_AS)
def test_the_form_of_a_file_does_not_matter(form, write):
    for sample in [*SAMPLES, write("sample.mlir", IR)]:
        saved = write("saved" + sample.suffix.upper(), SAVED_AS[form](sample.read_text("utf-8")))
        assert output_of(saved, "-t", "qasm3") == output_of(sample, "-t", "qasm3")


@pytest.mark.parametrize("extension", ["qunity", "ph", "pi", "qpi", "spm", "pqk", "qasm", "mlir"])
def test_an_empty_file(extension, write):
    path = write(f"empty.{extension}", "")
    done = qopt(path, "-t", "qasm3")
    assert (done.status, done.out) == (1, "")
    assert done.err.startswith(f"{path}:1:1: error: ")


def test_what_is_not_a_program(tmp_path, write):
    assert "no such file" in qopt(tmp_path / "missing.ph").err
    assert "it is a folder" in qopt(tmp_path).err
    assert "no language has the extension .txt" in qopt(write("notes.txt", "id")).err


def test_a_fault_leaves_the_output_file_alone(write):
    out = write("out.qasm", "earlier")
    assert qopt(write("bad.ph", "if let"), "-t", "qasm3", "-o", out).status == 1
    assert out.read_text() == "earlier"


def test_an_interruption_while_writing_leaves_no_trace(write, monkeypatch, tmp_path):
    def interrupt(*_):
        raise KeyboardInterrupt

    out = write("out.qasm", "earlier")
    monkeypatch.setattr(os, "replace", interrupt)
    assert qopt(SAMPLES[1], "-t", "qasm3", "-o", out).status == 130
    assert (out.read_text(), list(tmp_path.iterdir())) == ("earlier", [out])


def test_replacing_a_file_keeps_its_mode_and_links(write, tmp_path):
    real, link = write("real", "earlier"), tmp_path / "link"
    real.chmod(0o640)
    link.symlink_to(real)
    command.write_output("later", str(link))
    assert (real.read_text(), real.stat().st_mode & 0o777) == ("later", 0o640)
    assert link.is_symlink()


def test_a_missing_output_folder(tmp_path):
    done = qopt(SAMPLES[1], "-o", tmp_path / "missing" / "out")
    assert done.status == 1
    assert "cannot write" in done.err


def test_a_closed_pipe_is_silent():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*QOPT, SAMPLES[1]], stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_ctrl_c_while_waiting_for_input(tmp_path):
    pipe, out = tmp_path / "slow.ph", tmp_path / "out"
    os.mkfifo(pipe)
    with (
        subprocess.Popen(
            [*QOPT, pipe, "-o", out],
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process,
        pipe.open("w"),
    ):
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[1] == b"interrupted\n"
    assert (process.returncode, out.exists()) == (130, False)


def test_the_hash_seed_does_not_matter():
    def compiled(seed):
        flags = [EXAMPLES / "imports" / "search.pqk", "-t", "qasm3", "--gate-set", "cx"]
        return subprocess.check_output([*QOPT, *flags], env=os.environ | {"PYTHONHASHSEED": seed})

    assert compiled("1") == compiled("2")


def test_a_small_program_loads_no_heavy_library():
    script = (
        "import sys; from xdsl_qopt.driver.opt_main import Qopt;"
        "Qopt(['-f', 'qunity', '-t', 'qasm3']).run();"
        "assert not {'numpy', 'qiskit', 'pyqir', 'xdsl.dialects.scf'} & set(sys.modules)"
    )
    assert b"h q[0];" in subprocess.check_output([sys.executable, "-c", script], input=b"$plus")


@pytest.mark.parametrize("language", ["qunity", "iflet", "pi", "qpi", "spm", "pqk", "qasm", "mlir"])
def test_an_invisible_character_is_named(language):
    assert "U+2060 WORD JOINER" in qopt("-f", language, stdin="\u2060").err


def test_an_invisible_character_that_splits_a_name_is_named():
    assert "U+200B ZERO WIDTH SPACE" in qopt("-f", "qunity", stdin="$0 |> @h\u200bad").err


def run_in_memory(kilobytes, *args, stdin=""):
    def limit():
        resource.setrlimit(resource.RLIMIT_AS, (kilobytes << 10, kilobytes << 10))

    command = [sys.executable, "-m", "xdsl_qopt.driver.qopt", *args]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, preexec_fn=limit)


def test_a_small_program_needs_little_memory():
    flags = ["-f", "qunity", "--gate-set", "clifford+t", "-t", "qir"]
    assert run_in_memory(600_000, *flags, stdin="u3{1, 2, 3}($0)").returncode == 0


def test_a_wide_register_fits_in_two_gigabytes():
    text = 'include "stdgates.inc"; qubit[99999] q; h q[0];'
    done = run_in_memory(2_000_000, "-f", "qasm", "-t", "qasm3", stdin=text)
    assert done.stdout.endswith("qubit[99999] q;\nh q[0];\n")


def test_running_out_of_memory_is_one_line():
    done = run_in_memory(200_000, "-f", "qunity", stdin="$repeated{19000, Bit, $plus}")
    assert (done.returncode, done.stderr.count("\n"), "memory" in done.stderr) == (1, 1, True)
