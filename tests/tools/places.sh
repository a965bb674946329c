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
backpacks=(dem16226-i2c dem16227-i2c dem40271-i2c)

# shellcheck source=tools/packaging/common.sh
. "$top/tools/packaging/common.sh"

# The kernel's makefiles must not inherit MODULE=, TEXT= and the like.
unset MAKEFLAGS MAKELEVEL MFLAGS
PATH=$PATH:/usr/sbin:/sbin

codename=$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release 2>/dev/null) || true

is_debian_12() {
	[ "$codename" = bookworm ]
}

# Debian 12 and 13, and what is built on them, such as Raspberry Pi OS
is_known_debian() {
	[ "$codename" = bookworm ] || [ "$codename" = trixie ]
}

# package_for ARCH PACKAGE: on arm64, the machine's own compiler stands for the cross compiler.
package_for() {
	case $1:$2 in
	arm64:gcc-aarch64-linux-gnu) echo gcc ;;
	arm64:libc6-dev-arm64-cross) echo libc6-dev ;;
	*) echo "$2" ;;
	esac
}

# ask_for PACKAGE:PROOF...: stop with one command that installs all that apt can find.
ask_for() {
	local pair packages=() message="some tools are missing."

	for pair; do
		if ! command -v apt-cache >/dev/null || apt-cache show "${pair%%:*}" &>/dev/null; then
			packages+=("${pair%%:*}")
		elif [ "${pair#*:}" != "$kernel_tarball" ]; then
			message+=$'\n'"apt has no ${pair%%:*}, so ${pair#*:} must come from elsewhere."
		fi
		[ "${pair#*:}" != "$kernel_tarball" ] ||
			message+=$'\n'"KERNEL_TARBALL can name a source archive of Linux 6.12 from kernel.org."
	done

	command -v apt-cache >/dev/null ||
		message+=$'\n'"Their names below are Debian's, and may differ on this system."
	[ ${#packages[@]} = 0 ] ||
		message+=$'\nInstall them with:\n'"    sudo apt install --no-install-recommends ${packages[*]}"
	die "$message"
}

# need PACKAGE:PROOF...: PROOF is a command or a file that PACKAGE provides.
# Debian 12 and 13 install what is missing; any other system is told how to.
need() {
	local arch pair package packages=() missing=()

	arch=$(dpkg --print-architecture 2>/dev/null) || true
	for pair; do
		package=$(package_for "$arch" "${pair%%:*}")
		packages+=("$package")
		[ -e "${pair#*:}" ] || command -v "${pair#*:}" >/dev/null || missing+=("$package:${pair#*:}")
	done

	if is_known_debian; then
		install_packages "${packages[@]}"
	elif [ ${#missing[@]} -gt 0 ]; then
		ask_for "${missing[@]}"
	fi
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

# Two suites may want the same program at once.
make_programs() {
	mkdir -p "$build"
	flock "$build/programs.lock" make -s -C "$top" -f tests/tools/programs.mk -j"$(nproc)" \
		KERNEL_SOURCE="$kernel_source" "${@/#/build/programs/}"
}
