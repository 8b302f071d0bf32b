import random
from pathlib import Path

import numpy as np
import pytest
from dynamic_circuits import outcomes
from helpers import output_of, qopt
from qiskit import QuantumCircuit, qasm2, qasm3, transpile
from qiskit.quantum_info import Operator
from qiskit.transpiler import CouplingMap

from xdsl_qopt import CompileError, compile_file, compile_string

FAULTS = Path(__file__).parent / "faults"
HEAD = 'OPENQASM 3.0;\ninclude "stdgates.inc";\n'


def kept(text, **settings):
    return compile_string(HEAD + text, "qasm", keep_layout=True, **settings)


@pytest.mark.parametrize(
    ("name", "body"),
    [
        ("physical", "bit[2] c; h $5; cx $5, $6; c[0] = measure $5; c[1] = measure $6;"),
        ("barrier", "qubit[1] q; bit[1] c; x q[0]; barrier q[0]; x q[0]; c[0] = measure q[0];"),
        (
            "two_registers",
            "qubit[2] q; bit[2] c; bit[2] meas; h q[0]; cx q[0], q[1];"
            " meas[0] = measure q[0]; meas[1] = measure q[1];",
        ),
    ],
)
def test_stored_inputs(name, body):
    done = qopt(FAULTS / f"{name}.qasm", "--keep-layout", "--check-passes", "-t", "qasm3")
    assert (done.out.removeprefix(HEAD).replace("\n", " ").strip(), done.err) == (body, "")
    (warning,) = compile_file(FAULTS / f"{name}.qasm").warnings
    assert "--keep-layout" in warning


def test_without_it_one_warning_names_it():
    text = HEAD + "qubit a; qubit b; bit c; bit d; barrier; h a; c = measure a; d = measure b;"
    (warning,) = compile_string(text, "qasm").warnings
    assert "merged, and gates are optimised across barriers" in warning
    assert not compile_string(HEAD + "qubit a; barrier; bit c = measure a;", "qasm").warnings


def test_what_is_written_stays_as_it_is():
    text = """qubit θ;
qubit[2] idle;
bit[3] c;
bit q;
reset θ;
c[0] = measure θ;
c[2] = measure idle[1];
if (c == 4) {
  x θ;
} else {
  h θ;
}
delay[16dt] θ;
while (!q) {
  h θ;
  q = measure θ;
}
"""
    compiled = kept(text)
    assert compiled.qasm() == HEAD + text
    assert compiled.outcomes() == pytest.approx({"0001": 1})
    assert "[16dt]" in compiled.text()


def two_qubit_gates(circuit):
    steps = [step for step in circuit.data if len(step.qubits) == 2 and step.name != "barrier"]
    return [(s.name, *(circuit.find_bit(qubit).index for qubit in s.qubits)) for s in steps]


def routed(seed, basis, coupling):
    rng, circuit = random.Random(seed), QuantumCircuit(4)
    for _ in range(14):
        name = rng.choice(["h", "t", "sx", "cx", "cx", "cz", "swap", "iswap", "rzz", "barrier"])
        qubits = rng.sample(range(4), 1 if name in ("h", "t", "sx") else 2)
        getattr(circuit, name)(*[np.pi / 4] * (name == "rzz"), *qubits)
    settings = {"basis_gates": basis, "coupling_map": coupling, "seed_transpiler": seed}
    return transpile(circuit, optimization_level=0, **settings)


@pytest.mark.parametrize(
    ("basis", "gate_set"),
    [
        (["cx"], "native"),
        (["cx"], "cx"),
        (["cx"], "clifford+t"),
        (["cz"], "native"),
        (["ecr"], "cx"),
        (["cx", "cz", "swap", "iswap", "rzz"], "native"),
    ],
)
@pytest.mark.parametrize("seed", range(2))
def test_random_routed_circuits(seed, basis, gate_set):
    coupling = CouplingMap.from_line(4, bidirectional=basis != ["cx"])
    before = routed(seed, [*basis, "rz", "sx", "x"], coupling)
    text = (qasm2 if seed % 2 else qasm3).dumps(before)
    after = qasm3.loads(compile_string(text, "qasm", keep_layout=True, gate_set=gate_set).qasm())
    assert ("$0" in text) == (not after.qregs)
    assert Operator(after).equiv(Operator(before))
    assert after.count_ops().get("barrier") == before.count_ops().get("barrier")
    assert len(two_qubit_gates(after)) <= len(two_qubit_gates(before))
    for name, *pair in two_qubit_gates(after):
        assert tuple(pair) in coupling.get_edges() or (
            name == "cz" and pair[::-1] in map(list, coupling)
        )
        assert name == "cz" or basis != ["cz"]


def test_it_still_optimises():
    stats = kept("qubit[2] q;" + "cx q[0], q[1]; ry(1) q[0]; rx(2) q[1]; t q[1];" * 6).stats()
    assert stats.cx == 3


def test_a_gate_of_several_cx_stays_one_gate():
    text = "gate zz(t) a, b { cx a, b; rz(t) b; cx a, b; } qubit[2] q; zz(1) q[1], q[0];"
    assert kept(text).stats().by_kind == {"zz": 1}
    assert kept(text).text().count("[zz]") == 2


@pytest.mark.parametrize(
    ("name", "angles", "cx"),
    [("cp", 1, 2), ("rzz", 1, 2), ("ryy", 1, 2), ("cu", 4, 2), ("iswap", 0, 2), ("ch", 0, 1)],
)
def test_a_gate_that_the_gate_set_lacks_becomes_the_fewest_cx_on_its_pair(name, angles, cx):
    before = QuantumCircuit(3)
    before.cx(1, 0)
    getattr(before, name)(*[0.7] * angles, 2, 1)
    compiled = compile_string(qasm2.dumps(before), "qasm", keep_layout=True, gate_set="cx")
    after = compiled.qiskit()
    assert Operator(after).equiv(Operator(before))
    assert sorted(sorted(pair) for _, *pair in two_qubit_gates(after)) == [[0, 1], *[[1, 2]] * cx]


def test_qir_takes_a_controlled_phase():
    compiled = kept("bit c; h $1; h $2; cp(1) $1, $2; h $2; c = measure $2;")
    assert compiled.qir().count("call void @__quantum__qis__cnot__body") == 2


def test_qir_keeps_the_numbers():
    qir = output_of(FAULTS / "physical.qasm", "--keep-layout", "-t", "qir")
    assert '"required_num_qubits"="7"' in qir
    assert "h__body(ptr inttoptr (i64 5 to ptr))" in qir


def test_an_xor_of_flips_needs_no_spare_qubit():
    xor = " ^ ".join(f"c[{k}]" for k in range(3))
    compiled = kept(
        f"qubit[4] q; bit[4] c; h q[0:2]; c = measure q; if ({xor}) x q[3]; c = measure q;"
    )
    assert all(bits.count("1") % 2 == 0 for bits in outcomes(compiled.qiskit()))


@pytest.mark.parametrize(
    ("line", "gate_set", "message"),
    [
        ("ccx q[0], q[1], q[2];", "cx", "a pair of qubits that the circuit does not use"),
        ("bit d = 1;", "native", "needs a spare qubit"),
        ("stretch g; delay[g] q;", "native", "a known length"),
    ],
)
def test_what_cannot_be_kept_is_an_error(line, gate_set, message):
    with pytest.raises(CompileError, match=message) as caught:
        kept(f"qubit[3] q; bit[2] c;\n{line}", gate_set=gate_set)
    assert caught.value.line == 4


def test_flags_that_do_not_go_with_it():
    assert "OpenQASM input" in qopt("--keep-layout", "-f", "qunity", stdin="$0").err
    assert "--dynamic" in qopt(FAULTS / "barrier.qasm", "--keep-layout", "--dynamic").err
