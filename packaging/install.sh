#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# install.sh install|uninstall|files: below DESTDIR, files are all that is touched.
# "files" is what a package holds: nothing is registered, and nothing goes to /boot.
set -euo pipefail
cd "$(dirname "$0")/.."
# shellcheck source=scripts/lib.sh
. scripts/lib.sh

PATH=$PATH:/usr/sbin:/sbin
umask 022

root=${DESTDIR:-}
sources=$root/usr/src/demlcd-$(version)
share=$root/usr/share/demlcd
rule=$root/usr/lib/udev/rules.d/60-demlcd.rules

copy_files() {
	local driver=drivers/auxdisplay/demlcd built file

	install -D -m 644 -t "$sources" Kbuild packaging/dkms.conf
	for file in "$driver"/{Makefile,*.[ch],*/*.[ch]}; do
		[[ $file == *.mod.c ]] || install -D -m 644 "$file" "$sources/$file"
	done

	install -D -m 644 packaging/60-demlcd.rules "$rule"
	install -D -m 755 -t "$share" packaging/boot-overlays.sh

	# Not in the checkout, where root's files would be in its owner's way
	built=$(mktemp -d)
	make -s overlays OVERLAY_DIR="$built"
	install -D -m 644 -t "$share/overlays" "$built"/*.dtbo
	rm -r "$built"
}

# Every version, so that installing again after "git pull" leaves nothing stale.
remove_sources() {
	local old

	for old in "$root"/usr/src/demlcd-[0-9]*; do
		[ -e "$old/dkms.conf" ] || continue
		if [ -z "$root" ] && [ -d "/var/lib/dkms/demlcd/${old##*/demlcd-}" ]; then
			dkms remove "demlcd/${old##*/demlcd-}" --all
		fi
		rm -r "$old"
	done
}

check_system() {
	[ "$(id -u)" = 0 ] || die "this needs root: sudo make $1"
	! is_installed demlcd-dkms ||
		die "the package is installed; remove it with: sudo apt remove demlcd-dkms"
}

install_tools() {
	if command -v apt-get >/dev/null; then
		install_packages dkms device-tree-compiler
	elif ! command -v dkms >/dev/null || ! command -v dtc >/dev/null; then
		die "please install dkms and dtc"
	fi
}

# Also for a newer kernel that waits for the reboot. Only the running one must succeed.
build_modules() {
	local headers release

	dkms install "demlcd/$(version)" -k "$(uname -r)"

	for headers in /lib/modules/*/build/Makefile; do
		release=$(basename "${headers%/build/Makefile}")
		[ "$release" = "$(uname -r)" ] || dkms install "demlcd/$(version)" -k "$release" ||
			echo "Linux $release is left without the driver." >&2
	done
}

reload_udev() {
	[ -n "$root" ] || [ ! -S /run/udev/control ] || udevadm control --reload
}

case $1 in
files)
	copy_files
	;;
install)
	if [ -z "$root" ]; then
		check_system install
		scripts/check-headers.sh "/lib/modules/$(uname -r)/build"
		install_tools
	fi
	command -v dtc >/dev/null || die "please install dtc (Debian package device-tree-compiler)"

	remove_sources
	copy_files
	[ -n "$root" ] || build_modules
	reload_udev
	"$share/boot-overlays.sh" add
	;;
uninstall)
	[ -n "$root" ] || check_system uninstall

	[ ! -e "$share/boot-overlays.sh" ] || "$share/boot-overlays.sh" remove
	remove_sources
	rm -rf "$share" "$rule"
	reload_udev
	echo "demlcd is removed. Take its dtoverlay= line out of config.txt."
	;;
esac
