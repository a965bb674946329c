# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# A stand-in for a Raspberry Pi: a Debian chroot that takes the guest kernel for its own
# and cross-compiles for it, and a guest that boots what was installed there.

# shellcheck source=tests/tools/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/vm/lib.sh"

pi=$cache/chroot
udev=$cache/udev

# A bare system, but for the compiler that the kernel's headers would bring.
make_base() {
	local site

	[ ! -e "$cache/base.tar" ] || return 0

	echo "Building a Debian system in $cache/base.tar" >&2
	as_root apt-get -qq update
	# shellcheck disable=SC2016
	site=$(apt-get indextargets --format '$(REPO_URI)' 'Origin: Debian' 'Codename: bookworm' |
		sed -n 1p)
	as_root mmdebstrap --quiet --variant=apt --include=make,git,gcc-aarch64-linux-gnu \
		--format=tar bookworm "$cache/base.part" "deb $site bookworm main" \
		"deb ${site%/}-security bookworm-security main"
	mv "$cache/base.part" "$cache/base.tar"
}

remove_pi() {
	as_root rm -rf --one-file-system "$pi"
}

new_pi() {
	local release=${module_dir##*/}

	remove_pi
	mkdir "$pi"
	as_root tar -C "$pi" -xf "$cache/base.tar"
	as_root cp /etc/resolv.conf /etc/hosts "$pi/etc"

	on_pi "mkdir -p /boot/firmware/overlays /lib/modules/$release /home/pi
		echo dtparam=audio=on >/boot/firmware/config.txt
		echo stock >/boot/firmware/overlays/stock.dtbo
		ln -s $cache/kernel-$flavour /lib/modules/$release/build
		printf '#!/bin/sh\n[ \"\$1\" = -r ] && echo \${RELEASE:-$release} || exec /bin/uname \"\$@\"\n' \
			>/usr/local/bin/uname
		chmod +x /usr/local/bin/uname"
}

# on_pi SCRIPT: the mounts are read-only or empty, and end with the script.
on_pi() {
	# shellcheck disable=SC2016
	as_root unshare --mount sh -ec '
		for dir in "$3" "$4" "$5"; do
			mkdir -p "$1$dir"
			mount --bind -o ro "$dir" "$1$dir"
		done
		mount -t proc proc "$1/proc"
		exec chroot "$1" env -i HOME=/root LC_ALL=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
			PATH=/usr/local/bin:/usr/sbin:/usr/bin MAKEFLAGS="$6" sh -ec "$2"' \
		sh "$pi" "$1" "$kernel_source" "$cache/kernel-$flavour" "$build/install" \
		"ARCH=arm64 CROSS_COMPILE=$cross"
}

fetch_udev() {
	[ ! -e "$udev" ] || return 0

	foreign_apt arm64 apt-get update
	unpack_packages arm64 "$udev" udev libacl1 libblkid1 libc6 libcap2 libgcc-s1 libkmod2 \
		liblzma5 libpcre2-8-0 libselinux1 libssl3 libzstd1
}

# boot_pi SCRIPT LINE...: the modules, overlays and rule are those in the chroot.
boot_pi() {
	local release=${module_dir##*/}

	rm -f "$module_dir"/demlcd*.ko
	cp "$pi/lib/modules/$release"/updates/dkms/*.ko "$module_dir"
	depmod -b "$root" "$release"

	mkdir -p "$root"/{etc/udev/rules.d,lib/systemd,run,usr/bin}
	cp -a "$udev"/lib/{aarch64-linux-gnu,ld-linux-aarch64.so.1} "$root/lib"
	cp -a "$udev/usr/lib/aarch64-linux-gnu" "$root/lib"
	rm -rf "$root/lib/aarch64-linux-gnu/gconv"
	cp "$udev/bin/udevadm" "$root/bin"
	ln -sf /bin/udevadm "$root/lib/systemd/systemd-udevd"
	ln -sf /bin/busybox "$root/usr/bin/find"
	cp "$udev/lib/udev/rules.d/80-drivers.rules" "$pi/usr/lib/udev/rules.d/60-demlcd.rules" \
		"$root/etc/udev/rules.d"

	printf '%s\n' root:x:0:0::/:/bin/sh pi:x:1000:1000::/:/bin/sh other:x:1001:1001::/:/bin/sh \
		>"$root/etc/passwd"
	printf '%s\n' root:x:0: video:x:44:pi pi:x:1000: other:x:1001: >"$root/etc/group"

	overlay_dir=$pi/boot/firmware/overlays run_guest real 2 300 "$@"
}
