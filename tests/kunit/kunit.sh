#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The text path and the emulator's chips, driven directly.
set -euo pipefail
# shellcheck source=tests/tools/vm/lib.sh
. "$(dirname "$0")/../tools/vm/lib.sh"

prepare_guest debug
build_modules debug tests/kunit
cp "$build/debug/modules/kunit/tests/kunit/demlcd_kunit.ko" "$module_dir"
depmod -b "$root" "${module_dir##*/}"

# shellcheck disable=SC2016
run_guest real 2 300 'modprobe demlcd_kunit
	for suite in demlcd-protocol demlcd-properties lcd-emulator; do
		results=/sys/kernel/debug/kunit/$suite/results
		sed -n -E "s,^ +(ok|not ok) [0-9]+ ,\1 - kunit/$suite/,p" $results
		grep -q "^ok . $suite\$" $results ||
			{ sed "s/^/# /" $results; echo "not ok - kunit/$suite"; }
	done
	find-leaks kunit'
