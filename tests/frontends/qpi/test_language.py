import numpy as np
import pytest
from helpers import EXAMPLES, circuit_of, error_of, load
from operators import assert_means

from xdsl_qopt.dialects.common import MEASURE
from xdsl_qopt.dialects.gate.entry import find_entry
from xdsl_qopt.semantics.dispatch import meaning_of
from xdsl_qopt.semantics.gate import circuit_meaning
from xdsl_qopt.semantics.mixtures import distribution

FOLDER = EXAMPLES / "qpi"
HALF = np.sqrt(0.5)
H = np.array([[1, 1], [1, -1]]) * HALF
C, S = np.cos(np.pi / 8), np.sin(np.pi / 8)


def assert_outcomes(expected, source, language=None):
    module = load(source, language).module
    for meaning in meaning_of(find_entry(module)), circuit_meaning(circuit_of(module)):
        assert distribution(meaning.run({0: 1})) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("main", "expected"),
    [
        ("= H", H),
        ("= Z", np.diag([1, -1])),
        ("= cz", np.diag([1, 1, 1, -1])),
        ("= assertPlus >>> one", [[0, 0], [HALF, HALF]]),
        ("= assertMinus", [[HALF, -HALF]]),
        ("= copyPhi", np.kron(H, H) @ np.eye(4)[:, [0, 3]] @ H),
        (": 2 ⇔ 2 = arrφ swap₊ ⋙ id⇔", H),
        (": 1 * 1 + 1 + 0 <=> 2 = arrPhi (unite*l + unite+r ; swap+)", H),
        (": 1 + 2 <=> 1 + 2 = arrPhi (swap+ ; assocr+)",
         [[0, C, -S], [S, C * S, C * C], [C, -S * S, -S * C]]),
    ],
)  # fmt: skip
def test_meaning(main, expected):
    assert_means(expected, f"def main {main}", "qpi")


def test_each_layer_has_its_own_names():
    source = "def flip = swap+\ndef cx = H\ndef main = arrZ (cx ; flip * id) >>> second cx"
    assert_means(np.kron([[0, 1], [1, 0]], H) @ np.eye(4)[[0, 1, 3, 2]], source, "qpi")


@pytest.mark.parametrize(
    ("main", "expected"),
    [
        ("plus >>> measureZ >>> H", {0: 0.5, 1: 0.5}),
        ("minus >>> measurePhi >>> H", {1: 1}),
        ("one *** plus >>> fst", {1: 1}),
        ("one *** zero >>> snd", {0: 1}),
        ("plus >>> copyZ >>> first assertOne", {1: 0.5}),
        ("plus >>> repeat 300 (measureZ >>> H)", {0: 0.5, 1: 0.5}),
    ],
)
def test_outcomes(main, expected):
    source = f"def main = {main}"
    assert MEASURE in find_entry(load(source, "qpi").module).attributes
    module = load(source, "qpi").module
    assert distribution(meaning_of(find_entry(module)).run({0: 1})) == pytest.approx(expected)


def test_simon():
    assert_outcomes({0b00: 0.5, 0b11: 0.5}, FOLDER / "simon.qpi")


def test_grover():
    assert_outcomes(dict.fromkeys(range(8), 1 / 128) | {0b101: 121 / 128}, FOLDER / "grover.qpi")


def test_controlled_s():
    gate = np.diag([1, 1, 1, 1j])
    encoded = np.kron(gate.real, np.eye(2)) + np.kron(gate.imag, [[0, -1], [1, 0]])
    assert_means(encoded, FOLDER / "controlled_s.qpi")


@pytest.mark.parametrize(
    ("main", "blamed", "message"),
    [
        (": 2 + 2 <=> 2 + 2 = H + X", "+", "the arrow has no sums"),
        ("= H >>> swap+", "swap+", "lift it with arrZ"),
        ("= arrZ H", "H", "a Π term is needed"),
        ("= inv (H >>> measureZ)", "inv", "discards, so it has no inverse"),
        ("= zero >>> cx", "cx", "takes 2 bits, but what stands before the '>>>' gives 1 bit"),
        ("= ctrlZ uniti*l", "ctrlZ", "this takes"),
        ("= ctrlZ facter", "facter", "did you mean factor?"),
        ("= repeat 1000000 (repeat 1000000 H)", "repeat", "--limit-gates"),
    ],
)
def test_errors(main, blamed, message):
    error = error_of(f"def main {main}", "qpi")
    assert message in error.message
    assert error.span.text.startswith(blamed)
    assert error.file == "test.qpi"


def test_imports(write):
    write("s.ph", "if let |1> then i")
    write("parts.qpi", "def forget : 2 * 2 <=> 2 = fst\ndef copy = copyZ")
    header = (
        'import "s.ph" as S\nimport "parts.qpi" entry forget as forget\n'
        'import "parts.qpi" entry copy as copy\n'
    )
    assert_means(np.diag([1, -1j]), write("a.qpi", header + "def main = inv S"))
    assert_means(np.eye(4)[[0, 3]], write("b.qpi", header + "def main = inv copy"))
    main = "def main = one *** (plus >>> copy >>> forget >>> H) *** zero"
    assert_outcomes({0b001: 0.5, 0b011: 0.5}, write("c.qpi", header + main))
    assert "no inverse" in error_of(write("d.qpi", header + "def main = inv forget")).message


@pytest.mark.parametrize(
    "source", ["def cx = later\ndef later = arrZ cx", "def cx = lift cx\ndef lift c = arrZ c"]
)
def test_a_definition_takes_its_layer_from_a_later_one(source):
    assert_means(np.eye(4)[[0, 1, 3, 2]], f"{source}\ndef main : 2 * 2 <=> 2 * 2 = cx", "qpi")


@pytest.mark.parametrize(
    ("defines", "low"), [({}, 0.5), ({"phi": np.pi / 6}, 0.75), ({"phi": 0.1}, np.sin(0.2) ** 2)]
)
def test_ghz(defines, low):
    module = load(FOLDER / "ghz.qpi", defines={"n": 4, **defines}).module
    for meaning in meaning_of(find_entry(module)), circuit_meaning(circuit_of(module)):
        assert distribution(meaning.run({0: 1})) == pytest.approx({0: low, 15: 1 - low})


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("def main = H ^ 2", np.kron(H, H)),
        ("def main = copyX", np.kron(H, H) @ np.eye(4)[:, [0, 3]] @ H),
        ("def φ = π / 4 def main = H", np.diag([1, -1])),
        ("def phi = 0 def main = H *** X", np.eye(4)[::-1]),
        ("def phi = X def main = phi >>> H", H[:, ::-1]),
        ("def copyX = swap+ def main = copyX", [[0, 1], [1, 0]]),
    ],
)
def test_what_is_added_to_the_paper(source, expected):
    assert_means(expected, source, "qpi")
