# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Debian's kernel headers for another architecture, unpacked and not installed.
# This needs tests/tools/places.sh.

# dependency ARCH PACKAGE PREFIX: the first thing that PACKAGE depends on whose name starts so.
dependency() {
	foreign_apt "$1" apt-cache depends "$2" | sed -n "s/.*Depends: \($3[^ :]*\).*/\1/p" | sed -n 1p
}

# use_arm_modpost DIR PACKAGE ROOT: a 64-bit machine's modpost misreads 32-bit device tables.
# ROOT holds the C library for 32-bit ARM.
use_arm_modpost() {
	local modpost=$1/usr/src/$2/scripts/mod/modpost

	unpack_packages armhf "$1/arm" "$(dependency armhf "$2" linux-kbuild-)"
	cp "$1"/arm/usr/lib/linux-kbuild-*/scripts/mod/modpost.real-lsb-32 "$modpost.arm"
	printf '#!/bin/sh\nexec qemu-arm -L %s %s "$@"\n' "$3" "$modpost.arm" >"$modpost"
}

# fetch_headers ARCH METAPACKAGE DIR: with this machine's kbuild tools.
# DIR/build, the folder to build against, appears last.
fetch_headers() {
	local dir=$3 host package

	host=$(dpkg --print-architecture)
	foreign_apt "$1" apt-get update
	[ "$host" = "$1" ] || foreign_apt "$host" apt-get update
	package=$(dependency "$1" "$2" linux-headers-)
	[ -n "$package" ] || die "apt's sources have no $2 for $1"

	rm -rf "$dir" "$dir-tools"
	unpack_packages "$1" "$dir" "$package" "$(dependency "$1" "$package" linux-headers-)"
	unpack_packages "$host" "$dir-tools" "$(dependency "$1" "$package" linux-kbuild-)"
	cp -a "$dir-tools/usr" "$dir"
	rm -r "$dir-tools"

	[ "$1" != armhf ] || use_arm_modpost "$dir" "$package" /usr/arm-linux-gnueabihf

	sed -i "s|/usr/src/|$dir/usr/src/|" "$dir/usr/src/$package/Makefile"
	ln -s "usr/src/$package" "$dir/build"
}
