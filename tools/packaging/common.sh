# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Helpers for every script that runs on the host.

die() {
	echo "${0##*/}: $*" >&2
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		sudo "$@"
	fi
}

is_installed() {
	[ "$(dpkg-query -W -f '${db:Status-Status}' "$1" 2>/dev/null)" = installed ]
}

# apt closes the descriptor of its status lines in the scripts that it runs, so that cannot be
# standard output. It is opened behind sudo, which would close it too.
apt_with_status() {
	as_root env DEBIAN_FRONTEND=noninteractive LC_ALL=C sh -c 'exec "$@" 3>&1' sh \
		apt-get -qy -o Dpkg::Use-Pty=0 -o APT::Status-Fd=3 "$@" </dev/null
}

# Turn apt's status lines into one line for each quarter of the work.
show_apt_progress() {
	local kind percent step shown=

	while IFS= read -r step; do
		# A package's name can hold a colon too, so the number is found by its form.
		[[ $step =~ ^(dl|pm)status:.*:([0-9]+)\.[0-9]+: ]] || continue
		kind=${BASH_REMATCH[1]/dl/downloading}
		percent=$((BASH_REMATCH[2] / 25 * 25))
		step="${kind/pm/installing}, $percent %"
		[ "$step" = "$shown" ] || echo "  $step"
		shown=$step
	done
}

# logged_apt LOG ARG...: apt-get, which waits up to ten minutes while another apt is at work.
# apt's own DPkg::Lock::Timeout does not cover the lock that "update" takes.
logged_apt() {
	local log=$1 pause=3 waited=0
	shift

	until (set -o pipefail; apt_with_status "$@" 2>&1 | tee "$log" | show_apt_progress); do
		grep -q '^E: Could not get lock' "$log" && [ $waited -lt 600 ] || return 1
		[ $waited -gt 0 ] || echo "  waiting for another package manager to finish"
		sleep $pause
		waited=$((waited + pause))
	done
}

# install_packages PACKAGE...: install those that are missing. Only a failure shows apt's output.
install_packages() {
	local package logs missing=()

	for package; do
		is_installed "$package" || [[ " ${missing[*]} " == *" $package "* ]] ||
			missing+=("$package")
	done
	[ ${#missing[@]} -gt 0 ] || return 0

	[ "$(id -u)" = 0 ] || command -v sudo >/dev/null ||
		die "there is no sudo, so please run this as root:
    apt install --no-install-recommends ${missing[*]}"

	echo "Installing packages: ${missing[*]}" >&2
	as_root true || die "installing packages needs root"
	logs=$(mktemp -d)

	# One unreachable source fails the update, though the packages may come from another.
	logged_apt "$logs/1-update" -o APT::Status-Fd=-1 update >&2 || true
	if ! logged_apt "$logs/2-install" install --no-install-recommends "${missing[@]}" >&2; then
		grep -hvE '^(dl|pm)status:' "$logs"/* >&2
		rm -r "$logs"
		die "could not install: ${missing[*]}"
	fi
	rm -r "$logs"
}

version() {
	sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$(dirname "${BASH_SOURCE[0]}")/dkms.conf"
}
