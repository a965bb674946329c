# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# QEMU, compilers, kernels and guest programs from Debian 13, unpacked into the cache.
# apt checks their signatures. The host's own sources and packages stay as they are.

# shellcheck source=tests/tools/places.sh
. "$(dirname "${BASH_SOURCE[0]}")/../places.sh"
# shellcheck source=tests/tools/headers.sh
. "$top/tests/tools/headers.sh"

debian=$cache/raspi
tools=$debian/tools
keyring=/usr/share/keyrings/debian-archive-keyring.gpg
host_arch=$(dpkg --print-architecture)
declare -A has_lists=()

# The address from which the host gets its own release of Debian
host_mirror() {
	local release

	release=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)
	# shellcheck disable=SC2016
	{
		apt-get indextargets --format '$(REPO_URI)' 'Label: Debian'
		apt-get indextargets --format '$(REPO_URI)' --no-release-info \
			"Release: $release" 'Component: main'
	} | sed -n 1p | grep . || die "found no Debian mirror among apt's sources"
}

# in_trixie COMMAND...: for foreign_apt and unpack_packages, which then see only Debian 13.
in_trixie() {
	APT_CONFIG=$debian/apt.conf cache=$debian "$@"
}

update_lists() {
	local mirror

	[ -z "${has_lists[$1]:-}" ] || return 0

	mirror=$(host_mirror)
	mkdir -p "$debian/empty"
	printf "deb [signed-by=$keyring] %s %s main\n" "$mirror" trixie "$mirror" trixie-backports \
		>"$debian/sources.list"
	printf 'Dir::Etc::%s "%s";\n' SourceList "$debian/sources.list" SourceParts "$debian/empty" \
		Preferences /dev/null PreferencesParts "$debian/empty" >"$debian/apt.conf"

	in_trixie foreign_apt "$1" apt-get update --error-on=any
	has_lists[$1]=yes
}

# with_dependencies ARCH PACKAGE...
with_dependencies() {
	in_trixie foreign_apt "$1" apt-get install --simulate --no-install-recommends "${@:2}" |
		awk '$1 == "Inst" { print $2 }'
}

# dependencies_like ARCH PACKAGE PATTERN
dependencies_like() {
	in_trixie foreign_apt "$1" apt-cache depends "$2" | awk '/Depends:/ { print $2 }' |
		grep -E "$3"
}

# use_own_libraries DIR...: these programs need a newer C library than Debian 12 has.
# Each becomes a script that starts the real one with the library in $tools.
use_own_libraries() {
	local loader program

	loader=$(find "$tools/usr/lib" -type f -name 'ld-linux*.so.*' -print -quit)

	find "$@" -type f -executable ! -name '*.so*' ! -name '*.elf' | while read -r program; do
		cmp -s -n 4 "$program" "$loader" || continue
		mv "$program" "$program.elf"
		# shellcheck disable=SC2016
		printf '#!/bin/sh\nexec "%s" --library-path "%s" --argv0 "$0" "%s" "$@"\n' \
			"$loader" "${loader%/*}" "$program.elf" >"$program"
		chmod +x "$program"
	done
}

# cached DIR COMMAND...: run the command that makes DIR, unless it has done so before.
cached() {
	local dir=$1
	shift

	[ "$(cat "$dir.made-by" 2>/dev/null)" != "$*" ] || [ ! -d "$dir" ] || return 0

	rm -rf "$dir" "$dir.made-by"
	"$1" "$dir" "${@:2}"
	echo "$*" >"$dir.made-by"
}

# unpack_tools DIR PACKAGE...
unpack_tools() {
	local packages

	update_lists "$host_arch"
	mapfile -t packages < <(with_dependencies "$host_arch" "${@:2}")
	in_trixie unpack_packages "$host_arch" "$1" "${packages[@]}"
	use_own_libraries "$1"/usr/{bin,libexec}
}

# unpack_kernel DIR ARCH FLAVOUR SUITE: the newest kernel of that suite, ready to build modules for.
unpack_kernel() {
	local dir=$1 arch=$2 headers release image common kbuild parts

	update_lists "$arch"
	update_lists "$host_arch"
	headers=$(dependencies_like "$arch" "linux-headers-$3/$4" '^linux-headers-')
	release=${headers#linux-headers-}
	image=linux-image-$release
	common=$(dependencies_like "$arch" "$headers" '^linux-headers-.*-common$')
	kbuild=$(dependencies_like "$arch" "$headers" '^linux-kbuild-')

	# In newer kernels, the image's package only points to others.
	mapfile -t parts < <(dependencies_like "$arch" "$image" '^linux-(base|binary|modules)-[0-9]')

	in_trixie unpack_packages "$arch" "$dir" "$image" "${parts[@]}" "$headers" "$common"
	in_trixie unpack_packages "$host_arch" "$dir/host" "$kbuild"
	cp -a "$dir/host/usr" "$dir"
	rm -r "$dir/host"
	use_own_libraries "$dir/usr/lib/$kbuild"
	[ "$arch" != armhf ] || in_trixie use_arm_modpost "$dir" "$headers" "$debian/armhf"

	sed -i "s|/usr/src/|$dir/usr/src/|" "$dir/usr/src/$headers/Makefile"
	echo "$release" >"$dir/release"
}

# unpack_system DIR ARCH PACKAGE...: a guest's programs. DKMS comes without its compiler.
unpack_system() {
	local dir=$1 arch=$2 packages

	update_lists "$arch"
	mapfile -t packages < <(with_dependencies "$arch" "${@:3}")
	in_trixie unpack_packages "$arch" "$dir" "${packages[@]}" dkms

	rm -rf "$dir"/usr/share/{doc,info,locale,man,zoneinfo} "$dir"/usr/lib/*/gconv
}

need_apt() {
	need apt:apt-get "debian-archive-keyring:$keyring" xz-utils:xz
}

# fetch_system ARCH: into $debian/ARCH
fetch_system() {
	need_apt
	cached "$debian/$1" unpack_system "$1" base-files busybox-static python3 bash coreutils \
		diffutils findutils grep kmod mawk sed
}

fetch_debian() {
	need_apt
	need qemu-user:qemu-arm
	cached "$tools" unpack_tools qemu-system-arm gcc-14-aarch64-linux-gnu \
		gcc-14-arm-linux-gnueabihf libelf1t64 libssl3t64
	cached "$debian/stable" unpack_kernel arm64 arm64 trixie
	cached "$debian/newest" unpack_kernel arm64 arm64 trixie-backports
	cached "$debian/32-bit" unpack_kernel armhf armmp trixie
	fetch_system arm64
	fetch_system armhf
}
