#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# How the make targets get their packages. apt is a stand-in here, except where it only simulates.
set -euo pipefail
# shellcheck source=tests/tools/places.sh
. "$(dirname "$0")/../tools/places.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

need apt:apt-get
work=$build/setup

# with_apt SCRIPT COMMAND...: SCRIPT is what "apt-get install" does, and $work/calls records it.
with_apt() {
	rm -rf "$work"
	mkdir -p "$work"
	printf '#!/bin/sh\nexec "$@"\n' >"$work/sudo"
	printf '#!/bin/sh\ncase $* in *update) exit ;; esac\necho "$*" >>%s\n%s\n' "'$work/calls'" "$1" \
		>"$work/apt-get"
	chmod +x "$work"/{sudo,apt-get}
	(PATH=$work:$PATH "${@:2}")
}

shows_progress() {
	same "$(with_apt 'echo Unpacking absent
		echo dlstatus:1:51.0000:Retrieving file 1 of 2 >&3
		echo dlstatus:2:60.0000:Retrieving file 2 of 2 >&3
		echo pmstatus:absent:amd64:80.0000:Configuring absent >&3' \
		install_packages apt absent absent 2>&1)" \
		$'Installing packages: absent\n  downloading, 50 %\n  installing, 75 %'
}

shows_failure() {
	refuses $'Unpacking absent\nE: disk full\n' \
		with_apt 'echo Unpacking absent; echo "E: disk full" >&2; exit 100' install_packages absent
}

waits_for_lock() {
	contains "$(with_apt "[ \$(wc -l <'$work/calls') = 1 ] || exit 0
		echo 'E: Could not get lock /var/lib/dpkg/lock-frontend.' >&2; exit 100" \
		install_packages absent 2>&1)" "waiting for another package manager"
	same "$(wc -l <"$work/calls")" 2
}

installs_on() {
	codename=$1 with_apt "" need absent:absent
	contains "$(cat "$work/calls")" "install --no-install-recommends absent"
}

elsewhere() {
	local command=$'\n    sudo apt install --no-install-recommends apt dpkg'

	codename=noble refuses "absent-too must come from elsewhere."$'\nInstall them with:'"$command" \
		with_apt "" need apt:absent bash:bash absent:absent-too dpkg:/absent
	[ ! -e "$work/calls" ]
}

finds_needs() {
	local list

	list=" $("$top/tests/tools/packages.sh" --list builds bindings | xargs) "
	contains "$list" " libc6-armhf-cross "
	contains "$list" " qemu-system-arm "
	contains "$list" " yamllint "
}

# Those of every suite, on a machine with nothing installed
resolves_on() {
	local suites package packages=()

	mapfile -t suites < <(basename -s .sh "$top"/tests/{host,kunit,system}/*.sh)
	for package in $("$top/tests/tools/packages.sh" --list "${suites[@]}"); do
		packages+=("$(package_for "$1" "$package")")
	done
	foreign_apt "$1" apt-get update
	contains "$(foreign_apt "$1" apt-get -s --no-install-recommends install "${packages[@]}")" \
		"Inst qemu-system-arm "
}

check "installing shows progress alone" shows_progress
check "a failure shows everything" shows_failure
check "installing waits for apt's lock" waits_for_lock
check "Debian 12 installs" installs_on bookworm
check "Debian 13 installs" installs_on trixie
check "another system gets one command" elsewhere
check "the suites' packages are known beforehand" finds_needs
check "the packages resolve on arm64" resolves_on arm64
check "make overlays names the package of dtc" refuses "sudo apt install device-tree-compiler" \
	make -C "$top" overlays DTC=absent OVERLAY_DIR="$work"

run_checks
