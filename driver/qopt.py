"""The `qopt` command. Importing xDSL is most of a short run, so even that happens inside `main`."""

import gc
import sys
from typing import NoReturn


def main() -> NoReturn:
    gc.disable()
    try:
        from .command import exit_on_interrupt, finish
        from .opt_main import Qopt

        exit_on_interrupt()
        finish(Qopt().status())
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        sys.exit(130)


if __name__ == "__main__":
    main()
