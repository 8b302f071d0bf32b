"""Compares a tool's shots with exact chances."""

import math
from collections import Counter


def disagreement(shots, chances, outputs):
    """`chances` is what `Compiled.outcomes` gives. Names an outcome that is 5 sigma off."""
    shown = dict.fromkeys(part.partition("=")[0] for key in chances for part in key.split(" ")[1:])
    counts = Counter(_outcome(shot, outputs, shown) for shot in shots)
    for key in sorted({*counts, *chances}):
        chance, seen = chances.get(key, 0), counts[key] / len(shots)
        slack = 5 * math.sqrt(chance * abs(1 - chance) / len(shots))
        if abs(seen - chance) > slack + 3 / len(shots) * (1e-9 < chance < 1 - 1e-9) + 1e-6:
            return f"{key!r} has the chance {chance:.3g}, but came {counts[key]} in {len(shots)}"
    return None


def _outcome(shot, outputs, shown):
    def spelled(bits):
        return "".join(str(int(value)) for _, value in bits)

    if "err" not in shown and ("err", 1) in shot:
        return "error"
    registers = (f"{name}={spelled(bit for bit in shot if bit[0] == name)}" for name in shown)
    return " ".join([spelled(shot[:outputs]), *registers])
