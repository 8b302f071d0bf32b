"""Every dialect, language and target by name. Each is imported only when it is asked for."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ..frontends.base import Language

DIALECTS = {
    "qunity": "dialects.qunity.dialect:QunityDialect",
    "iflet": "dialects.iflet.dialect:IfLetDialect",
    "pi": "dialects.pi.dialect:PiDialect",
    "qpi": "dialects.qpi.dialect:QpiDialect",
    "spm": "dialects.spm.dialect:SpmDialect",
    "pqk": "dialects.pqk.dialect:PqkDialect",
    "rig": "dialects.rig.dialect:RigDialect",
    "logic": "dialects.logic.dialect:LogicDialect",
    "gate": "dialects.gate.ops:GateDialect",
}

LANGUAGES = {
    "qunity": "qunity",
    "iflet": "iflet",
    "ph": "iflet",
    "pi": "pi",
    "qpi": "qpi",
    "spm": "spm",
    "pqk": "pqk",
    "qasm": "qasm",
}
"""What `-f` or a file's extension may be, and the package in `frontends` that reads it."""

FRONTENDS = "driver.frontends:frontend_of"
"""Makes xDSL's kind of frontend of any of them."""

TARGETS = {
    "qasm3": "backends.qasm3:Qasm3Target",
    "qasm2": "backends.qasm2:Qasm2Target",
    "qir": "backends.qir.target:QirTarget",
    "stats": "backends.stats:StatsTarget",
    "flame": "backends.flame_graph:FlameGraphTarget",
    "text": "backends.drawing.text:TextTarget",
    "svg": "backends.drawing.svg:SvgTarget",
    "crl": "backends.crl:CrlTarget",
}


def load(place: str) -> Any:
    """What `module:attribute` names, below this package's parent."""
    module, _, attribute = place.partition(":")
    return getattr(import_module(f"..{module}", __package__), attribute)


def load_language(name: str) -> Language:
    return load(f"frontends.{LANGUAGES[name]}.language:LANGUAGE")
