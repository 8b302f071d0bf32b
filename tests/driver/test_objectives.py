"""Each objective wins on its own measure, and keeps the meaning."""

import json
from pathlib import Path

import pytest
from helpers import EXAMPLES, output_of, qopt

from xdsl_qopt import compile_file, compile_string

FAULTS = Path(__file__).parent / "faults"
HEADER = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'


def stats(source, **settings):
    if isinstance(source, Path):
        return compile_file(source, **settings).stats()
    return compile_string(HEADER + source, "qasm", **settings).stats()


def wide_x(controls):
    qubits = ", ".join(f"q[{k}]" for k in range(controls + 1))
    return f"qubit[{controls + 1}] q; ctrl({controls}) @ x {qubits};"


def ghz_by_measurement(n):
    lets = [f"q{k} = apply(H, apply(Init0, *))" for k in range(n)]
    lets += [f"(q{k - 1}, a{k}) = apply(CNOT, (q{k - 1}, apply(Init0, *)))" for k in range(1, n)]
    lets += [f"(q{k}, a{k}) = apply(CNOT, (q{k}, a{k}))" for k in range(1, n)]
    lets += [f"_ = apply[m{k}](MeasLift, a{k})" for k in range(1, n)]
    lets += [
        f"q{k} = if m{j} then apply(X, q{k}) else q{k}" for k in range(n) for j in range(1, k + 1)
    ]
    result = ", ".join(f"q{k}" for k in range(n))
    return "def main = " + "".join(f"let {each} in\n" for each in lets) + f"({result})"


@pytest.mark.parametrize("name", ["qunity/grover.qunity", "pi/adder.pi", "pqk/teleport.pqk"])
@pytest.mark.parametrize("gate_set", ["native", "cx"])
def test_depth_and_qubits_beat_every_other_setting(name, gate_set):
    path = EXAMPLES / name
    found = {
        each: stats(path, gate_set=gate_set, optimize_for=each)
        for each in ("cx", "t", "qubits", "depth")
    }
    rivals = [*found.values(), *(stats(path, gate_set=gate_set, level=k) for k in (0, 1))]
    assert found["depth"].depth == min(each.depth for each in rivals)
    assert found["qubits"].qubits == min(each.qubits for each in rivals)


@pytest.mark.parametrize("objective", ["t", "qubits", "depth"])
def test_every_pass_keeps_the_meaning(objective):
    flags = "-t", "stats", "--gate-set=cx", f"--optimize-for={objective}"
    path = EXAMPLES / "qunity/grover.qunity"
    assert output_of(path, *flags, "--check-passes") == output_of(path, *flags)


def test_the_printed_pipeline_gives_the_same_circuit():
    path, flags = EXAMPLES / "pi/adder.pi", ("--gate-set=cx", "--optimize-for=depth")
    pipeline = output_of(path, *flags, "--print-pipeline").strip()
    by_flags, by_passes = (
        json.loads(output_of(path, "-t", "stats", "--json", *each))
        for each in (flags, ("-p", pipeline))
    )
    assert by_flags == by_passes


@pytest.mark.parametrize("level", [0, 1, 2])
def test_qubit_reuse_adds_no_depth(level):
    compiled = compile_string(ghz_by_measurement(20), "pqk", level=level, optimize_for="depth")
    assert compiled.stats().depth == 24


def test_a_wide_gate_becomes_a_tree_where_there_is_room():
    small, large = (stats(wide_x(n), gate_set="cx", optimize_for="depth") for n in (8, 24))
    assert large.depth <= 2 * small.depth
    assert large.cx == 6 * 24 - 6
    assert stats(wide_x(8), gate_set="cx", optimize_for="depth", max_qubits=10).qubits == 10


def test_a_fourier_transform_keeps_its_linear_depth():
    source = "qubit[16] q; for int i in [0:15] { h q[i]; for int j in [i+1:15] {"
    source += "cp(pi / 2**(j - i)) q[j], q[i]; } }"
    assert stats(source, gate_set="cx", optimize_for="depth").depth <= 8 * 16
    assert stats(source, gate_set="cx").depth > 8 * 16


def test_the_fewest_qubits_stop_short_of_a_huge_circuit():
    assert stats(wide_x(5), gate_set="cx").qubits == 7
    assert stats(wide_x(5), gate_set="cx", optimize_for="qubits").qubits == 6
    assert stats(wide_x(40), gate_set="cx", optimize_for="qubits").qubits == 42


def test_cx_in_clifford_t_spends_nothing_on_t_gates():
    terms = (f"ccx a[{i}], b[{j}], c[{i + j}];" for i in range(3) for j in range(3))
    source = "qubit[3] a; qubit[3] b; qubit[5] c;" + "".join(terms)
    for_cx, for_t = (stats(source, gate_set="clifford+t", optimize_for=o) for o in ("cx", "t"))
    assert for_t.t < for_cx.t
    assert for_cx.cx + for_cx.by_kind.get("cz", 0) < for_t.cx + for_t.by_kind.get("cz", 0)


def test_t_in_the_cx_gate_set_keeps_gates_exact():
    source = "qubit[4] q; ctrl(3) @ z q[0], q[1], q[2], q[3]; ch q[0], q[1];"
    assert {"p", "rz", "ry"} & set(stats(source, gate_set="cx").by_kind)
    assert not {"p", "rx", "ry", "rz"} & set(stats(source, gate_set="cx", optimize_for="t").by_kind)


def test_the_gate_sets_own_objective_is_the_default():
    command = EXAMPLES / "pi/adder.pi", "-t", "qasm3", "--gate-set=cx"
    assert output_of(*command, "--optimize-for=cx") == output_of(*command)


def test_an_unknown_objective_is_refused():
    assert qopt(EXAMPLES / "pi/adder.pi", "--optimize-for=size").status == 2
    with pytest.raises(ValueError, match="one of cx, t, qubits, depth, not size"):
        stats(wide_x(1), optimize_for="size")


def test_a_discarded_copy_is_a_measurement():
    compiled = compile_file(FAULTS / "measure_twice.qpi", dynamic=True)
    assert (compiled.stats().qubits, compiled.stats().cx) == (1, 0)
    assert compiled.outcomes() == pytest.approx({"0": 0.5, "1": 0.5})


@pytest.mark.parametrize(("entry", "cx"), [("shift", 54), ("rev", 196)])
def test_arms_cost_no_more_than_by_hand(entry, cx):
    assert stats(FAULTS / "wasteful.spm", entry=entry, list_bound=8, gate_set="cx").cx <= cx
    flags = "--entry", entry, "--list-bound", 3, "-O0", "-t", "stats", "--check-passes"
    assert not qopt(FAULTS / "wasteful.spm", *flags).err
