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
    BRAKET: Platform(("qasm3",), no_reset=True),
}

FORMATS = ("qasm3", "qasm2", "qir")
"""The targets that a platform may read."""


def check_platform(platform: str | None, target: str) -> None:
    """Raises ValueError unless the platform reads what this target writes."""
    if platform is None:
        return
    if platform not in PLATFORMS:
        raise ValueError(f"the platform is one of {', '.join(PLATFORMS)}, not {platform}")
    if target not in (formats := PLATFORMS[platform].formats):
        raise ValueError(f"the platform {platform} takes {' or '.join(formats)}, not {target}")
