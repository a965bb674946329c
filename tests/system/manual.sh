#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The manual's recipes and examples, run as they stand.
set -euo pipefail
# shellcheck source=tests/tools/vm/lib.sh
. "$(dirname "$0")/../tools/vm/lib.sh"

prepare_guest debug
cp -r "$top/examples" "$top/Documentation/protocol.rst" \
	"$top/Documentation/ABI/testing/sysfs-class-misc-demlcd" "$root"
run_guest 2 2 600 "$(cat "$top/tests/system/scripts/manual.sh")" dem16226
