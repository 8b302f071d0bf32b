"""Qiskit's native module crashes the process once the thread that first imported it has ended."""

from __future__ import annotations

import sys
import threading
from functools import partial
from importlib import import_module
from queue import SimpleQueue

from .deep import is_deep
from .stack import Outcome


def load_qiskit() -> None:
    """Imports Qiskit on a thread that lasts. Call this before any other import of it."""
    this_one_lasts = is_deep() or threading.current_thread() is threading.main_thread()
    if this_one_lasts or "qiskit" in sys.modules:
        return
    outcomes = SimpleQueue[Outcome[object]]()

    def import_and_stay() -> None:
        outcomes.put(Outcome[object].of(partial(import_module, "qiskit")))
        threading.Event().wait()

    threading.Thread(target=import_and_stay, name="qiskit", daemon=True).start()
    outcomes.get().result()
