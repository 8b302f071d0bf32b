"""How a command tunes the process that it owns. The library does none of this."""

from __future__ import annotations

import gc
import os
import sys
from collections.abc import Generator
from contextlib import contextmanager

from ..support.cores import using_cores
from ..support.stack import memory_limit

INTERRUPTED_STATUS = 130


@contextmanager
def own_process() -> Generator[None]:
    """Goes around all that a command does, up to its exit."""
    gc.disable()
    # A thread of these libraries reserves tens of megabytes, and they start one for each core.
    for name in ("OPENBLAS_NUM_THREADS", "RAYON_NUM_THREADS") if memory_limit() else ():
        os.environ.setdefault(name, "1")
    try:
        with using_cores():
            yield
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(INTERRUPTED_STATUS)
    finally:
        # Freeing large IR takes as long as a pass, and the last collection skips what is frozen.
        gc.freeze()
        _drop_unwritten_output()


def _drop_unwritten_output() -> None:
    """Python would report again, as it exits, that the reader has gone or the disk is full."""
    try:
        if sys.stdout:
            sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
