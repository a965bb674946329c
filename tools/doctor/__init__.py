# SPDX-License-Identifier: GPL-2.0
"""Find out why a Display Elektronik character LCD shows nothing, or the wrong thing."""

from __future__ import annotations

import argparse
import signal
import sys
from pathlib import Path

from .checks import diagnose
from .patterns import run_test
from .system import System
from .wiring import print_wiring


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, epilog="See 'man demlcd-doctor'.")
    parser.add_argument("--before-reboot", action="store_true",
                        help="check only what can be known before a reboot")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--wiring", action="store_true", help="list which pin goes where")
    mode.add_argument("--test", nargs="?", const="", metavar="DEVICE",
                      help="show test patterns on every display, or on one such as /dev/lcd1")
    parser.add_argument("--root", type=Path, default=Path("/"), metavar="DIR",
                        help="read the system's files from below DIR")
    options = parser.parse_args()

    # Progress must show at once through a pipe too, and in any locale.
    sys.stdout = open(sys.stdout.fileno(), "w", 1, sys.stdout.encoding, "replace", closefd=False)
    try:
        system = System(options.root, options.before_reboot)
        if options.wiring:
            return print_wiring(system)
        return diagnose(system) if options.test is None else run_test(system, options.test)
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except OSError as error:
        print(f"demlcd-doctor: {error}", file=sys.stderr)
        return 2
