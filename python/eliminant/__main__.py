"""The `eliminant` command."""

import signal
import sys
from pathlib import Path

from . import _engine


def main() -> None:
    # The command installs a handler of its own, but only where there is none.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _engine.command(
        ["msolve" if Path(sys.argv[0]).stem == "msolve" else "eliminant", *sys.argv[1:]]
    )


if __name__ == "__main__":
    main()
