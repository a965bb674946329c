#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# checkpatch and shellcheck.
set -euo pipefail
# shellcheck source=tests/tools/lib.sh
. "$(dirname "$0")/../tools/lib.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

need "linux-source-6.12:$kernel_tarball" xz-utils:xz shellcheck:shellcheck perl:perl \
	python3-ply:python3 python3-git:python3
"$top/tests/tools/vm/kernel.sh" source
cd "$top"

# checkpatch IGNORED FILE...: its check of licence tags needs Debian's Python. It leaves a
# cache file in the current folder, so it runs in a folder of links.
checkpatch() {
	mkdir -p "$build/checkpatch"
	cd "$build/checkpatch"
	ln -sfn -t . "$top"/{drivers,dts,tests}
	PATH=/usr/bin:$PATH silent "$kernel_source/scripts/checkpatch.pl" --strict --no-tree --terse \
		--show-types --no-summary ${1:+--ignore "$1"} -f "${@:2}"
}

driver=drivers/auxdisplay/demlcd
mapfile -t driver_files < <(find $driver -name '*.[ch]' ! -name '*.mod.c' ! -name compat.h)
mapfile -t scripts < <(grep -rlE '^#!/bin/(ba|busybox )?sh|^# shellcheck shell=' \
	.ci examples packaging scripts tests)

# Programs have the C library's types and lack the kernel's attribute macros.
user_space=PREFER_KERNEL_TYPES,PREFER_DEFINED_ATTRIBUTE_MACRO
# Test macros declare things and list arguments.
macros=MACRO_ARG_REUSE,COMPLEX_MACRO

check "checkpatch, driver" checkpatch "" "${driver_files[@]}" $driver/{Kconfig,Makefile}
check "checkpatch, compat.h" checkpatch LINUX_VERSION_CODE,CONSTANT_COMPARISON $driver/compat.h
check "checkpatch, device trees" checkpatch "" dts/* tests/system/*.dts* tests/tools/*/*.dts*
check "checkpatch, test modules" checkpatch MACRO_ARG_REUSE tests/{emulator,kunit}/*.[ch]
check "checkpatch, test programs" checkpatch $user_space,$macros \
	tests/system/*.[ch] tests/tools/{bench,dtparam,panel,shim}/*.[ch]
check "checkpatch, fuzzer" checkpatch CAMELCASE tests/tools/fuzz/*.c
check shellcheck shellcheck -x "${scripts[@]}"

run_checks
