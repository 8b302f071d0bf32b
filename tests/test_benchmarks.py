"""The benchmarks' peers are right and strong, and their check can fail. Qualtran is not needed."""

from xml.etree import ElementTree

import pytest
from qiskit import QuantumCircuit

from xdsl_qopt.benchmarks import kernel_sizes, page, qiskit_arithmetic, qiskit_kernels
from xdsl_qopt.benchmarks.__main__ import SECTIONS, parse
from xdsl_qopt.benchmarks.kernel_functions import FUNCTIONS, Function, modular_product
from xdsl_qopt.benchmarks.plot import Curve, plot
from xdsl_qopt.benchmarks.simulation import WrongResult, check

# Qubits and CX. A peer that grew would make qopt look better than it is.
PEERS = {
    "less32": (66, 317),
    "cadd32": (66, 500),
    "sub32": (65, 309),
    "mul16": (49, 1790),
    "modadd32": (98, 1159),
    "qrom64": (19, 561),
    "sat20": (101, 1428),
    "colour10": (36, 280),
    "sort8x4": (52, 1178),
    "gcd8x4": (37, 1540),
    "stateprep32": (5, 26),
    "ising_select": (13, 74),
}


@pytest.mark.parametrize("kernel", PEERS)
def test_a_peer_is_right_and_small(kernel):
    circuit = qiskit_kernels.KERNELS[kernel]()
    check(kernel, circuit, FUNCTIONS[kernel])
    qubits, cx = PEERS[kernel]
    assert circuit.num_qubits == qubits
    assert qiskit_kernels.optimised(circuit).count_ops()["cx"] <= cx


def test_the_peers_of_whole_algorithms_are_right_when_small():
    check("product", qiskit_arithmetic.modular_product(6), modular_product(6))
    power = Function([4], [4, 5], lambda e: (e, 2**e % 21))
    check("power", qiskit_arithmetic.modular_power(21, 2, 4), power)


@pytest.mark.parametrize(("gate", "qubit"), [("x", 64), ("z", 64), ("x", 65)])
def test_a_wrong_value_phase_or_ancilla_is_found(gate, qubit):
    circuit = qiskit_kernels.KERNELS["less32"]()
    getattr(circuit, gate)(qubit)
    with pytest.raises(WrongResult):
        check("less32", circuit, FUNCTIONS["less32"])


@pytest.mark.parametrize("kernel", ["sat20", "colour10"])
def test_an_oracle_that_marks_nothing_is_found(kernel):
    with pytest.raises(WrongResult):
        check(kernel, QuantumCircuit(20), FUNCTIONS[kernel])


def test_a_row_compares_at_the_peers_width():
    _, qubits, cx, _, peer_qubits, peer_cx, _, ratio, *_ = kernel_sizes.cx_row("ising_select")
    assert qubits <= peer_qubits
    assert float(ratio) == pytest.approx(cx / peer_cx, abs=0.005)


def test_a_dynamic_circuit_is_checked_and_too_few_qubits_give_no_ratio():
    _, qubits, *_, ratio, _ = kernel_sizes.t_row(("ising_select", (9, 44)))
    assert qubits > 9
    assert ratio == "does not fit"


def test_each_section_has_its_place_on_the_page_and_only_that_is_rewritten():
    text = page.PAGE.read_text(encoding="utf-8")
    for name in [*SECTIONS, "machine"]:
        once = page.with_section(text, name, "first")
        assert page.with_section(once, name, r"\1") == page.with_section(text, name, r"\1") != once
    marked = "a\n<!-- t -->\nold\n<!-- /t -->\nb"
    assert page.with_section(marked, "t", "new") == "a\n<!-- t -->\n\nnew\n\n<!-- /t -->\nb"
    with pytest.raises(ValueError, match="markers for cx"):
        page.with_section(marked, "cx", "new")


def test_the_plot_draws_fewer_gates_lower_and_keeps_names_as_text():
    drawing = ElementTree.fromstring(plot([Curve("a<b", [(10, 900), (30, 120)], (12, 200))]))
    points = drawing.find(".//{*}polyline").get("points").split()
    (left, high), (right, low) = (map(float, point.split(",")) for point in points)
    assert left < right
    assert high < low
    assert "a<b" in "".join(drawing.itertext())


@pytest.mark.parametrize(
    ("arguments", "problem"),
    [
        (["sise"], "no section sise"),
        (["circuits"], "needs --circuits"),
        (["--row", "less", "--write"], "not allowed with"),
    ],
)
def test_bad_arguments_are_refused_before_any_work(arguments, problem, capsys):
    with pytest.raises(SystemExit):
        parse(arguments)
    assert problem in capsys.readouterr().err
