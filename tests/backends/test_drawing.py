from xml.etree import ElementTree

import pytest
from random_circuits import random_circuit

from xdsl_qopt.backends.drawing.layout import lay_out
from xdsl_qopt.backends.drawing.svg import SvgTarget
from xdsl_qopt.backends.drawing.text import TextTarget
from xdsl_qopt.dialects.gate.circuit import Circuit, Measure, flip, phase
from xdsl_qopt.support.errors import CompileError


@pytest.mark.parametrize("seed", range(20))
def test_nothing_overlaps_and_long_drawings_fold(seed):
    circuit = random_circuit(seed, steps=40, flags=True, discards=True, measurements=True)
    for column in lay_out(circuit).columns:
        rows = [row for item in column for row in range(item.top, item.bottom + 1)]
        assert len(rows) == len(set(rows))
    assert max(map(len, TextTarget(width=60).render(circuit).splitlines())) <= 60
    assert int(ElementTree.fromstring(SvgTarget(width=600).render(circuit)).get("width")) <= 600


def test_a_name_stays_text():
    circuit = Circuit((0,), [Measure(0, 0)], (0,), registers={"<script>&\x1b": (0,)})
    picture = ElementTree.fromstring(SvgTarget().render(circuit))
    assert "<script>&?[0]" in [element.text for element in picture]
    assert "\x1b" not in TextTarget().render(circuit)


def test_a_circuit_without_qubits():
    assert TextTarget().render(Circuit((), [phase(0.5)], ())) == "global phase π/2\n"
    assert "no qubits" in SvgTarget().render(Circuit((), [], ()))


def test_a_huge_circuit_is_refused():
    wires = tuple(range(2000))
    with pytest.raises(CompileError, match="too large to draw"):
        TextTarget().render(Circuit(wires, [flip(0)] * 2000, wires))
