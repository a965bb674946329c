# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# Places and helpers for the test scripts that run on the host.

top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
build=$top/build
cache=${DEMLCD_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/demlcd}
kernel_tarball=${KERNEL_TARBALL:-/usr/src/linux-source-6.12.tar.xz}
kernel_source=$cache/linux-source-6.12
cross=aarch64-linux-gnu-
modules=(dem16226 dem16227 dem40271 dem16207 dem24253)

# shellcheck source=scripts/lib.sh
. "$top/scripts/lib.sh"

# The kernel's makefiles must not inherit MODULE=, TEXT= and the like.
unset MAKEFLAGS MAKELEVEL MFLAGS
PATH=$PATH:/usr/sbin:/sbin

is_debian_12() {
	grep -qx VERSION_CODENAME=bookworm /etc/os-release 2>/dev/null
}

# need PACKAGE:PROOF...: PROOF is a command or a file that PACKAGE provides.
# Debian 12 installs what is missing; any other system gets a list.
need() {
	local pair proof missing=()

	if is_debian_12; then
		install_packages "${@%%:*}"
		return
	fi

	for pair; do
		proof=${pair#*:}
		[ -e "$proof" ] || command -v "$proof" >/dev/null ||
			missing+=("  $proof (Debian package ${pair%%:*})")
	done
	[ ${#missing[@]} = 0 ] || die "please install:$(printf '\n%s' "${missing[@]}")"
}

# foreign_apt ARCH COMMAND ARG...: apt for another architecture, with lists
# of its own, so that the host's architectures stay as they are.
foreign_apt() {
	local arch=$1 command=$2 state=$cache/apt-$1
	shift 2

	mkdir -p "$state/lists/partial" "$state/archives/partial"
	"$command" -qq -o APT::Architecture="$arch" -o APT::Architectures="$arch" \
		-o Dir::State::Lists="$state/lists" -o Dir::State::status=/dev/null \
		-o Dir::Cache="$state" -o APT::Sandbox::User="$(id -un)" "$@"
}

# unpack_packages ARCH DIR PACKAGE...: DIR appears only when it is complete.
unpack_packages() {
	local arch=$1 dir=$2 deb
	shift 2

	echo "Downloading for $arch: $*" >&2
	rm -rf "$dir.part"
	mkdir -p "$dir.part"
	(cd "$dir.part" && foreign_apt "$arch" apt-get download "$@")
	for deb in "$dir.part"/*.deb; do
		dpkg-deb -x "$deb" "$dir.part"
		rm "$deb"
	done
	mv "$dir.part" "$dir"
}

# link_sources DIR: kbuild writes beside its sources, so give it a tree of links.
link_sources() {
	mkdir -p "$1"
	find "$1" -type l -delete
	(cd "$top" && find Kbuild drivers tests \( -name '*.[ch]' ! -name '*.mod.c' \
		-o -name Kbuild -o -name Makefile \) -printf '%h %p\n') |
		while read -r dir file; do
			[ -d "$1/$dir" ] || mkdir -p "$1/$dir"
			ln -s "$top/$file" "$1/$file"
		done
}

make_programs() {
	make -s -C "$top" -f tests/tools/programs.mk -j"$(nproc)" KERNEL_SOURCE="$kernel_source" \
		"${@/#/build/programs/}"
}
