#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# How the make targets get their packages. apt is a stand-in here, except where it only simulates.
set -euo pipefail
# shellcheck source=tests/tools/debian.sh
. "$(dirname "$0")/../tools/debian.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

work=$build/setup

# with_apt SCRIPT COMMAND...: SCRIPT is what "apt-get install" does, and $work/calls records it.
# No package but apt is installed.
with_apt() {
	rm -rf "$work"
	mkdir -p "$work"
	printf '#!/bin/sh\nexec "$@"\n' >"$work/sudo"
	printf '#!/bin/sh\ncase $* in *update) exit ;; esac\necho "$*" >>%s\n%s\n' "'$work/calls'" "$1" \
		>"$work/apt-get"
	printf '#!/bin/sh\ncase $* in *" apt") echo installed ;; esac\n' >"$work/dpkg-query"
	chmod +x "$work"/{sudo,apt-get,dpkg-query}
	(PATH=$work:$PATH "${@:2}")
}

shows_progress() {
	same "$(with_apt 'echo Unpacking absent' install_packages apt absent 2>&1)" \
		$'Installing packages: absent\nUnpacking absent'
}

shows_failure() {
	refuses $'E: disk full\nsetup.sh: could not install: absent' \
		with_apt 'echo "E: disk full" >&2; exit 100' install_packages absent
}

waits_for_lock() {
	contains "$(with_apt "[ \$(wc -l <'$work/calls') = 1 ] || exit 0
		echo 'E: Could not get lock /var/lib/dpkg/lock-frontend.' >&2; exit 100" \
		install_packages absent 2>&1)" "Waiting for another package manager"
	same "$(wc -l <"$work/calls")" 2
}

installs_on() {
	codename=$1 with_apt "" need check
	same "$(cat "$work/calls")" "-y install --no-install-recommends gcc libc6-dev"
}

elsewhere() {
	contains "$(codename=noble with_apt "" need check 2>&1)" \
		"sudo apt install --no-install-recommends gcc libc6-dev"
	[ ! -e "$work/calls" ]
}

# asks_for WANTED UNWANTED MAKE-ARGUMENT...: apt fails here, which ends the target.
asks_for() {
	refuses "could not install" with_apt "exit 100" make -C "$top" "${@:3}"
	grep -w -- "$1" "$work/calls"
	same "$(grep -w -- "$2" "$work/calls")" ""
}

# resolves_on RELEASE ARCH: every package of the list, on a machine with nothing installed
resolves_on() {
	local packages

	mapfile -t packages < <(host_arch=$2 packages_of '[a-z-]*')
	contains "$(debian_apt "$1" "$2" apt-get -s --no-install-recommends install "${packages[@]}")" \
		"Inst qemu-system-arm "
}

check "apt shows its progress" shows_progress
check "apt shows its errors" shows_failure
check "installing waits for apt's lock" waits_for_lock
check "Debian 12 installs" installs_on bookworm
check "Debian 13 installs" installs_on trixie
check "another system gets one command" elsewhere
check "make check needs no QEMU" asks_for gcc qemu-system-arm check
check "make demo builds no kernel" asks_for qemu-system-arm bison demo
check "make test needs no linter" asks_for bison shellcheck test SUITES=
check "make lint needs the linters" asks_for shellcheck ngspice lint
check "the packages resolve on arm64" resolves_on "$codename" arm64
check "the packages resolve on Debian 13" resolves_on trixie amd64
check "make overlays names the package of dtc" refuses "sudo apt install device-tree-compiler" \
	make -C "$top" overlays DTC=absent OVERLAY_DIR="$work"

run_checks
