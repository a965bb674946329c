#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# System tests under the kernel's checkers, with two CPUs truly at once.
set -euo pipefail
# shellcheck source=tests/tools/vm/guest.sh
. "$(dirname "$0")/../tools/vm/guest.sh"

system_tests debug real 2 stress
