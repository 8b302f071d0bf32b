"""The library as hosts use it: on their threads and stacks, with their own passes and IR."""

import gc
import os
import runpy
import signal
import sqlite3
import subprocess
import sys
import textwrap
import threading
import warnings
from dataclasses import dataclass
from functools import partial

import pytest
from helpers import EXAMPLES, after, load
from xdsl.context import Context
from xdsl.ir import Operation

from xdsl_qopt import CompileError, compile_file, compile_string
from xdsl_qopt.dialects.gate.circuit import Circuit, If
from xdsl_qopt.driver import mlir
from xdsl_qopt.driver.universe import new_context
from xdsl_qopt.passes.base import CircuitPass, Pass, Pipeline
from xdsl_qopt.passes.lower_to_gate import LowerToGate
from xdsl_qopt.support import child
from xdsl_qopt.support.shapes import BIT, array_of
from xdsl_qopt.support.source import SourceFile
from xdsl_qopt.support.transport import Channel

DEEP = "(" * 1500 + "$0 |> @had" + ")" * 1500
LONG = array_of(3000, BIT)
NESTED = f"def @f : Bit -> Bit := lambda x -> {'@not(x) |> lambda x -> (' * 301}x{')' * 301} end"


def run_host(script: str, **options) -> subprocess.CompletedProcess:
    command = [sys.executable, "-c", textwrap.dedent(script)]
    return subprocess.run(command, capture_output=True, text=True, check=False, **options)


@pytest.fixture
def children(monkeypatch):
    """The processes that the library starts."""
    started = []

    class Watched(subprocess.Popen):
        def __init__(self, *args, **options):
            super().__init__(*args, **options)
            started.append(self)

    monkeypatch.setattr(child.subprocess, "Popen", Watched)
    return started


def test_another_thread_never_sees_a_setting_change(children, capfd):
    def settings():
        streams = sys.stdin, sys.stdout, sys.stderr
        collector = gc.isenabled(), gc.get_threshold()
        return sys.getrecursionlimit(), collector, streams, Operation.emit_error, *warnings.filters

    def work():
        compile_file(EXAMPLES / "qasm" / "adder.qasm", gate_set="cx").qir()
        with pytest.raises(CompileError):
            compile_string("func.func @main() { func.return }\nfunc.return", "mlir")

    def watch():
        while not finished.wait(0.0005):
            seen.add(settings())

    work()
    seen, finished = {settings()}, threading.Event()
    (watcher := threading.Thread(target=watch)).start()
    try:
        work()
        assert not children
        assert compile_string(DEEP, "qunity").outcomes() == pytest.approx({"0": 0.5, "1": 0.5})
    finally:
        finished.set()
        watcher.join()
    assert len(seen) == 1
    assert [each.returncode for each in children] == [0, 0]
    assert capfd.readouterr() == ("", "")


def test_a_hosts_pass_can_use_its_database():
    database = sqlite3.connect(":memory:")
    database.execute("create table sizes (steps)")

    @dataclass(frozen=True)
    class Record(CircuitPass):
        name = "record"

        def transform(self, circuit):
            database.execute("insert into sizes values (?)", [len(circuit.steps)])
            return circuit

    module = load("if let |1> then -1", "iflet").module
    for each in (LowerToGate(), Record()):
        each.apply(Context(), module)
    assert database.execute("select steps from sizes").fetchall() == [(1,)]


@pytest.mark.parametrize("fault", [KeyboardInterrupt, RecursionError, ValueError])
def test_a_fault_leaves_the_hosts_module_as_it_was(fault):
    @dataclass(frozen=True)
    class Fail(Pass):
        name = "fail"

        def run(self, ctx, module):
            raise fault

    @dataclass(frozen=True)
    class LowerAndFail(Pipeline):
        name = "lower-and-fail"

        def members(self, module):
            return [*LowerToGate().members(module), Fail()]

    module = load(EXAMPLES / "qunity" / "deutsch.qunity").module
    text, ops = str(module), list(module.walk())
    with pytest.raises(CompileError if fault is RecursionError else fault):
        LowerAndFail().apply(new_context(), module)
    assert (str(module), list(module.walk())) == (text, ops)
    module.verify()


def test_a_deep_module_is_lowered_around_the_hosts_own_operations(children):
    host = runpy.run_path(str(EXAMPLES / "embedding" / "host.py"))
    ctx = new_context()
    ctx.load_op(host["WaitOp"])
    ramsey = SourceFile("ramsey.mlir", (EXAMPLES / "embedding" / "ramsey.mlir").read_text())
    nested = "gate.conjugate {} around {" * 300 + "gate.y %q" + "}" * 300
    module = load(f"func.func @deep(%q: !gate.qubit) {{ {nested} func.return }}").module
    hosts = mlir.parse_module(ctx, ramsey)
    (wait,) = (op for op in hosts.walk() if op.name == "lab.wait")
    for op in list(hosts.ops):
        op.detach()
        module.body.block.add_op(op)
    function = wait.parent_op()
    expected = str(after(module, "lower-to-gate"))
    LowerToGate().apply(ctx, module)
    module.verify()
    assert (len(children), str(module)) == (1, expected)
    assert function.parent_op() is module
    assert host["WaitOp"] in map(type, function.walk())


def examples_of_each_language():
    found = {path.suffix: path for path in sorted(EXAMPLES.glob("*/*.*"), reverse=True)}
    return [found[f".{each}"] for each in ("qunity", "ph", "pi", "qpi", "spm", "pqk", "qasm")]


@pytest.mark.parametrize("path", examples_of_each_language(), ids=lambda path: path.name)
def test_every_stage_of_every_language_survives_the_way_to_a_child_and_back(path):
    module = load(path, list_bound=2 if path.suffix == ".spm" else None).module
    expected = after(module, "lower-to-gate")
    for each in LowerToGate().members(module):
        here, there = Channel(is_host=True), Channel(is_host=False)
        (copy, its_pass), _ = there.decode(here.encode((module, each)))
        its_pass.apply(new_context(), copy)
        _, update = here.decode(there.encode(None))
        update()
        module.verify()
    assert str(module) == str(expected)


def test_deep_values_in_any_argument_are_pickled_without_recursion():
    steps = ()
    for _ in range(3000):
        steps = (If(0, steps),)
    work = partial(Circuit((), steps, ()).unused_bit)
    arguments, _ = Channel(is_host=False).decode(Channel(is_host=True).encode([work, LONG]))
    assert (arguments[0](), arguments[1]) == (1, LONG)


def test_a_deep_program_has_every_member(children):
    compiled = compile_string(NESTED, "qunity", entry="@f")
    assert compiled.outcomes("$0") == pytest.approx({"1": 1})
    with pytest.raises(CompileError, match="QIR has no open programs"):
        compiled.qir()
    assert compiled.qasm().endswith("x q[0];\n")
    assert (compiled.stats().gates, compiled.gate().num_qubits) == (1, 1)
    assert children
    assert all(each.returncode == 0 for each in children)


def test_a_fault_in_a_deep_program_keeps_its_place_and_limits_hold():
    with pytest.raises(CompileError, match="did you mean @had") as caught:
        compile_string("\n" + DEEP.replace("@had", "@hda"), "qunity", name="deep.qunity")
    assert (caught.value.file, caught.value.line, caught.value.column) == ("deep.qunity", 2, 1507)
    with pytest.raises(CompileError, match="more than 1,200 levels"):
        compile_string(DEEP, "qunity", limits={"nesting": 1200})


def test_ctrl_c_stops_the_child(children, monkeypatch):
    # The child sends it, so that it arrives while the host waits.
    interrupt = f"import os, time; os.kill({os.getpid()}, {signal.SIGINT:d}); time.sleep(600)"
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            child.call_in_child(partial(exec, interrupt))
    finally:
        signal.signal(signal.SIGINT, usual)
    assert [each.returncode for each in children] == [-signal.SIGKILL]


def test_threads_with_small_stacks_and_a_high_recursion_limit_do_not_crash():
    done = run_host(f"""
        import sys, threading
        from xdsl_qopt import compile_string

        def work():
            print(compile_string("qubit q; U(1, 2, 3) q;", "qasm").qiskit().num_qubits, end="")

        def deep_work():
            print(compile_string({DEEP!r}, "qunity").stats().gates, end="")

        sys.setrecursionlimit(100_000)
        threading.stack_size(512 * 1024)
        for each in (work, work, deep_work):
            thread = threading.Thread(target=each)
            thread.start()
            thread.join()
    """)
    assert (done.returncode, done.stdout, done.stderr) == (0, "111", "")


def test_stock_xdsl_opt_takes_a_deep_program(write):
    command = [sys.executable, "-m", "xdsl.tools.xdsl_opt", write("deep.qunity", DEEP)]
    printed = subprocess.check_output([*command, "-p", "lower-to-gate", "-t", "qasm3"], text=True)
    assert "h q[0];" in printed
