"""What each platform's tools take, as far as it shapes the pipeline. Writers hold the spelling."""

from __future__ import annotations

from typing import NamedTuple

QISKIT = "qiskit"
QDK = "qdk"
QUANTINUUM = "quantinuum"
BRAKET = "braket"


class Platform(NamedTuple):
    formats: tuple[str, ...]
    """The targets that it reads. The first is the default."""
    gate_set: str = "native"
    """What it gets unless the user asks for a smaller set."""
    no_reset: bool = False


PLATFORMS = {
    QISKIT: Platform(("qasm3", "qasm2")),
    QDK: Platform(("qir",), "qir"),
    QUANTINUUM: Platform(("qir",), "cx"),
    # Its simulator resets an entangled qubit without collapsing the others.
    BRAKET: Platform(("qasm3",), "qir", no_reset=True),
}

FORMATS = ("qasm3", "qasm2", "qir")
"""The targets that a platform may read. Any other describes the circuit that it would get."""


def platform_fault(platform: str | None, target: str | None = None) -> str | None:
    """Why this target cannot write for the platform, if it cannot."""
    if platform is None:
        return None
    if platform not in PLATFORMS:
        return f"the platform is one of {', '.join(PLATFORMS)}, not {platform}"
    if target in FORMATS and target not in (formats := PLATFORMS[platform].formats):
        return f"the platform {platform} takes {' or '.join(formats)}, not {target}"
    return None
