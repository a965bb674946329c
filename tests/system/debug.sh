#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# System tests under the kernel's checkers, in virtual time, where long waits are free.
set -euo pipefail
# shellcheck source=tests/tools/vm/guest.sh
. "$(dirname "$0")/../tools/vm/guest.sh"

system_tests debug 2 2 debug
