#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The KUnit suites as a host program, with ASan and UBSan. It needs no kernel.
set -euo pipefail
# shellcheck source=tests/tools/places.sh
. "$(dirname "$0")/../tools/places.sh"

need gcc:gcc libc6-dev:/usr/include/stdio.h
make_programs check
exec "$build/programs/check"
