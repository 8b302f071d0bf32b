"""Equal values as one object, also when threads make them at the same time."""

from __future__ import annotations

import threading
from typing import Any, TypeVar
from weakref import WeakValueDictionary

Key = TypeVar("Key")
Value = TypeVar("Value")

_lock = threading.RLock()


def interned(table: WeakValueDictionary[Key, Any], key: Key, complete: Value) -> Value:
    """The table's value for the key, which is `complete` unless another came first."""
    with _lock:
        return table.setdefault(key, complete)
