"""The `eliminant` command."""

import signal
import sys

from . import _engine


def main() -> None:
    # The command installs a handler of its own, but only where there is none.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    _engine.command(["eliminant", *sys.argv[1:]])


if __name__ == "__main__":
    main()
