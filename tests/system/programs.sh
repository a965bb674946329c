#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Debian's own programs write to the display, under Debian's own kernel.
set -euo pipefail
# shellcheck source=tests/tools/vm/lib.sh
. "$(dirname "$0")/../tools/vm/lib.sh"
# shellcheck source=tests/tools/raspi/debian.sh
. "$top/tests/tools/raspi/debian.sh"

fetch_system arm64
prepare_guest stock
cp -a "$debian/arm64" "$root/debian"
script_tests real 1 programs.sh
