#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# System tests at a nanosecond an instruction, where a wait that is too short shows.
set -euo pipefail
# shellcheck source=tests/tools/vm/guest.sh
. "$(dirname "$0")/../tools/vm/guest.sh"

system_tests plain 0 1 timed
