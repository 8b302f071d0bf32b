"""The `qopt` command. Importing xDSL is most of a short run, so even that happens inside `main`."""

import sys
from typing import NoReturn

from .process import own_process


def main() -> NoReturn:
    with own_process():
        from .command import exit_on_interrupt
        from .opt_main import Qopt

        exit_on_interrupt()
        sys.exit(Qopt().status())


if __name__ == "__main__":
    main()
