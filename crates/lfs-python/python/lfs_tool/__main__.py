"""The `lfs-tool` command."""

import signal
import sys

from . import _native


def main() -> int:
    # The command handles Ctrl-C itself, and prints its best answer so far.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["lfs-tool", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
