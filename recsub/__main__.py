"""The process behind the `recsub` command."""

import gc
import sys

from recsub.cli import main


def console() -> None:
    # The libraries make a million objects that live to the end. The collector would walk them
    # again and again while they are imported, and once more at exit.
    gc.set_threshold(100_000)
    code = main()
    gc.freeze()
    sys.exit(code)


if __name__ == "__main__":
    console()
