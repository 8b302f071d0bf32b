"""The spellings of OpenQASM that one writer serves."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from ..dialects.gate.circuit import Loop, Reset
from ..dialects.gate.timing import Delay


@dataclass(frozen=True)
class Dialect:
    """Statements are templates for `str.format`."""

    name: str
    header: tuple[str, ...]
    gates: Mapping[str, str]
    """By `Spelling.name`. `{}` is the angle."""
    keywords: str
    """The names that a register cannot have, besides those of the gates."""
    has_modifiers: bool = True
    """Whether `ctrl @` and `negctrl @` give the gates that it has no name for."""
    lacks: Mapping[type, str] = field(default_factory=dict[type, str])
    """The steps that it cannot write, and what to call them."""
    qubits: str = "qubit[{size}] {name};"
    bits: str = "bit[{size}] {name};"
    has_lone_names: bool = True
    """Whether it has `qubit a;`, `bit b;` and `$0`."""
    name_pattern: str = r"[^\W\d]\w*"
    name_prefix: str = "_"
    """Starts a name that would not match otherwise."""
    measurement: str = "{bit} = measure {qubit};"
    is_zero: str = "!{}"
    global_phase: str = "gphase({angle});"
    has_unseen_phases: bool = True
    """Whether it also writes the global phase of a measured program, and that of a branch."""
    needs_decimal_point: bool = False


def _named(plain: str, with_angle: str) -> dict[str, str]:
    return {name: name for name in plain.split()} | {
        name: name + "({})" for name in with_angle.split()
    }


QASM3 = Dialect(
    "OpenQASM 3",
    ("OPENQASM 3.0;", 'include "stdgates.inc";'),
    _named("x y z h s sdg t tdg swap cx cy cz ch cswap ccx", "p rx ry rz cp crx cry crz"),
    """
    OPENQASM include defcalgrammar def cal defcal gate extern box let break continue if else end
    return for while in switch case default pragma input output const readonly mutable qreg qubit
    creg bool bit int uint float angle complex array void duration stretch gphase inv pow ctrl
    negctrl durationof delay reset measure barrier true false im pi tau euler U CX
    sx cu phase cphase id u1 u2 u3 π τ ℇ
    """,
)

QASM2 = Dialect(
    "OpenQASM 2",
    ("OPENQASM 2.0;", 'include "qelib1.inc";'),
    # Those of the specification's qelib1.inc, which later copies only add to.
    _named("x y z h s sdg t tdg cx cy cz ch ccx", "rx ry rz crz")
    | {"p": "u1({})", "cp": "cu1({})", "crx": "cu3({}, -pi/2, pi/2)", "cry": "cu3({}, 0, 0)"},
    """
    include qreg creg gate opaque barrier measure reset if pi sin cos tan exp ln sqrt
    id u u0 u2 u3 sx sxdg swap cswap csx cu rxx rzz rccx rc3x c3x c3sqrtx c4x delay
    """,
    has_modifiers=False,
    lacks={Loop: "while loop", Delay: "delay"},
    qubits="qreg {name}[{size}];",
    bits="creg {name}[{size}];",
    has_lone_names=False,
    name_pattern="[a-z][A-Za-z0-9_]*",
    name_prefix="r_",
    measurement="measure {qubit} -> {bit};",
    global_phase="// global phase {angle}",
    has_unseen_phases=False,
    needs_decimal_point=True,
)

BRAKET_QASM = replace(
    QASM3,
    name="Braket",
    header=("OPENQASM 3.0;",),
    gates=_named("x y z h s t swap cy cz cswap", "rx ry rz")
    | {"cx": "cnot", "ccx": "ccnot", "sdg": "si", "tdg": "ti"}
    | {"p": "phaseshift({})", "cp": "cphaseshift({})"},
    keywords=f"""{QASM3.keywords}
    i v vi cv ecr iswap pswap xy xx yy zz prx gpi gpi2 ms unitary
    cphaseshift00 cphaseshift01 cphaseshift10
    """,
    # Past ten qubits, its simulator fails on a gate with `ctrl @`.
    has_modifiers=False,
    lacks={Reset: "reset that its simulator gets right"},
    is_zero="{} == 0",
    # With no qubit named, the simulator builds a dense matrix on all of them.
    global_phase="gphase({angle}) {qubit};",
    has_unseen_phases=False,
)
