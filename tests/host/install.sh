#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# make install and make deb, each on a new system. This one needs root, for a chroot.
set -euo pipefail
# shellcheck source=tests/tools/chroot.sh
. "$(dirname "$0")/../tools/chroot.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

need mmdebstrap:mmdebstrap lintian:lintian git:git
prepare_guest debug
make_base
fetch_udev
trap remove_pi EXIT

# What git would hand a new user, uncommitted changes included.
rm -rf "$build/install"
mkdir -p "$build/install/origin"
git -C "$top" ls-files -z --cached --others --exclude-standard |
	tar -C "$top" --null --ignore-failed-read -T - -c | tar -C "$build/install/origin" -x
git -C "$build/install/origin" init -q
git -C "$build/install/origin" add .
git -C "$build/install/origin" -c user.name=test -c user.email=test commit -qm test

clone="git config --global safe.directory '*'; git clone -q file://$build/install/origin /home/pi/demlcd"
make="make -C /home/pi/demlcd"
deb=$build/install/demlcd-dkms_$(version)_all.deb

files_in() {
	(cd "$1" && find . ! -type d ! -path './usr/share/doc/*' ! -path './boot/*' | sort)
}

stages() {
	local stage="$build/install/a stage"

	contains "$(make -C "$top" install DESTDIR="$stage")" dtoverlay=dem16226
	cmp "$stage/boot/firmware/overlays/dem24253.dtbo" "$top/dem24253.dtbo"
	files_in "$stage" >"$build/install/staged"
	make -C "$top" uninstall DESTDIR="$stage"
	same "$(find "$stage" ! -type d)" ""

	rm -r "$stage"
	mkdir -p "$stage/boot/overlays"
	contains "$(make -C "$top" install DESTDIR="$stage")" /boot/config.txt
	cmp "$stage/boot/overlays/dem16207.dtbo" "$top/dem16207.dtbo"
}

packages() {
	make -C "$top" deb
	cp "$build/${deb##*/}" "$deb"
	silent lintian --allow-root --display-info "$deb"
	dpkg-deb -x "$deb" "$build/install/package"
	same "$(files_in "$build/install/package")" "$(cat "$build/install/staged")"
}

names_headers() {
	refuses "sudo apt install $2"$'\n' on_pi "RELEASE=$1 $make install"
	[ ! -e "$pi/usr/share/demlcd" ]
}

# installs SCRIPT
installs() {
	on_pi "$1" 2>&1 | tee "$build/install.log"
	contains "$(cat "$build/install.log")" dtoverlay=dem40271
	contains "$(on_pi "dkms status")" ": installed"
	same "$(cat "$pi/boot/firmware/config.txt")" dtparam=audio=on
}

displays() {
	local glass

	glass=$(boot_pi "$(cat "$top/tests/system/scripts/installed.sh")" dem16226 \
		"dem16207,pin_bl=17,label=front panel")
	same "$glass" $'Hello\n\nWorld\n\n20'
}

# Debian's own kernel plays the update. The checkout is gone by then.
follows_kernel() {
	on_pi "mv /home/pi/demlcd /home/pi/away
		MAKEFLAGS= apt-get -qq install --no-install-recommends linux-headers-\$(dpkg --print-architecture)
		mv /home/pi/away /home/pi/demlcd
		ls /lib/modules/6.1.*/updates/dkms/demlcd_gpio.ko"
}

# leaves_nothing SCRIPT
leaves_nothing() {
	on_pi "$1"
	same "$(on_pi "find /boot /etc /usr /var/lib/dkms -name '*demlcd*' -o -name '*.dtbo'")" \
		/boot/firmware/overlays/stock.dtbo
}

check DESTDIR stages
check "lintian passes the package, which has the same files" packages

step new_pi
step on_pi "$clone"
check "headers of Raspberry Pi OS" names_headers 6.12.47+rpt-rpi-2712 linux-headers-rpi-2712
check "headers of an older one" names_headers 6.1.21-v7l+ raspberrypi-kernel-headers
check "headers of Debian" names_headers 6.1.0-40-arm64 linux-headers-6.1.0-40-arm64
check "make install needs root" refuses "sudo make install" \
	on_pi "setpriv --reuid=1000 $make install"
check "make install, from a clone" installs "$make install"
check "make install, again" installs "$make install"
check "the clone's modules load by udev, for the group alone" displays
check "a new kernel gets the modules" follows_kernel
check "make uninstall" leaves_nothing "$make uninstall"

step new_pi
check "the package installs" installs "apt-get -qq update; apt-get -qq install --no-install-recommends $deb"
check "the package's modules load by udev, for the group alone" displays
check "make install leaves the package alone" refuses "apt remove demlcd-dkms" on_pi "$clone; $make install"
check "the package goes" leaves_nothing "apt-get -qq purge demlcd-dkms"

run_checks
