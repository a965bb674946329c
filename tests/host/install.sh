#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Installing, upgrading and removing, by make and by package. This one needs root, for a chroot.
# The tests are one story, in which each starts from what the last one left.
set -euo pipefail
# shellcheck source=tests/tools/chroot.sh
. "$(dirname "$0")/../tools/chroot.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

release_1_0=ad3f678
work=$build/install
scripts=$top/tests/system/scripts
new=$(version)

is_known_debian || die "this suite needs Debian 12 or 13"
# The package of version 1.0 is built with dh-dkms.
need mmdebstrap:mmdebstrap git:git debhelper:dh dh-dkms:dh_dkms
git -C "$top" cat-file -e "$release_1_0^{commit}" 2>/dev/null ||
	die "the upgrade from 1.0 needs commit $release_1_0, which this copy lacks.
Use a full clone, or complete a shallow one with: git fetch --unshallow"

# "new" is what git would hand a user, uncommitted changes included; "broken" does not compile.
make_versions() {
	local name

	rm -rf "$work"
	mkdir -p "$work"/{old,new}
	git -C "$top" archive $release_1_0 | tar -C "$work/old" -x
	git -C "$top" ls-files -z --cached --others --exclude-standard |
		tar -C "$top" --null --ignore-failed-read -T - -c | tar -C "$work/new" -x
	cp -r "$work/new" "$work/broken"
	echo '#error broken on purpose' >>"$work/broken/drivers/auxdisplay/demlcd/core.c"

	for name in old new broken; do
		make -s -C "$work/$name" deb &>"$work/deb.log" || die "$(cat "$work/deb.log")"
		mv "$work/$name"/build/*.deb "$work/$name.deb"
	done
	make -s -C "$work/old" overlays
}

make_base &
base_job=$!
prepare_guest stock
fetch_systemd
add_systemd
make_versions
wait $base_job
trap remove_pi EXIT

release=${module_dir##*/}
mapfile -t driver_modules < <(basename -s .ko "$module_dir"/demlcd*.ko)
by_make="make -s install -C /work"
by_apt="apt-get -qq install --reinstall --no-install-recommends /work"

# has_only VERSION: in DKMS, and in /usr/src
has_only() {
	same "$(on_pi "dkms status | sed 's/,.*:/:/' | sort -u")" "demlcd/$1: installed"
	same "$(ls "$pi/usr/src")" "demlcd-$1"
}

# installs SCRIPT
installs() {
	local output module

	output=$(on_pi "$1" 2>&1) || { echo "$output" && false; }
	contains "$output" dtoverlay=dem40271
	# The doctor's summary. It has findings here, since /proc tells it of the host's kernel.
	contains "$output" $'\nProblem: '
	has_only "$new"
	same "$(cat "$pi/boot/firmware/config.txt")" dtparam=audio=on
	for module in "${driver_modules[@]}"; do
		same "$module $(on_pi "modinfo -k $release -F version $module")" "$module $new"
	done
}

fingerprint() {
	(cd "$pi" && find boot usr/src lib/modules/*/updates -type f -exec sha256sum {} + | sort)
}

# changes_nothing SCRIPT
changes_nothing() {
	local before

	before=$(fingerprint)
	contains "$before" updates/dkms/demlcd_gpio.ko
	refuses "#error broken on purpose" on_pi "$1"
	same "$(fingerprint)" "$before"
}

# Version 1.0 removes its own modules before the new package has a say.
brings_old_back() {
	refuses "#error broken on purpose" on_pi "$by_apt/broken.deb"
	has_only 1.0
	cmp "$pi/boot/firmware/overlays/dem16226.dtbo" "$work/old/dem16226.dtbo"
	same "$(boot_pi "echo Hello >/dev/lcd; panel text" dem16226)" Hello
}

# displays LINE: on the display of LINE, and a labelled I2C one
displays() {
	local glass

	glass=$(boot_pi "$(cat "$scripts/installed.sh")" "$1" \
		"dem16207,pin_bl=17,label=front panel") || { echo "$glass" && false; }
	same "$glass" $'Hello\n\nWorld\n\n20'
}

with_old_overlays() {
	overlay_dir=$work/old displays dem16226
}

# One boot with the switched backlight, and the next with the dimmed one. Without our rule
# systemd restores 5 %, which shows that the test would notice.
dims_at_full_brightness() {
	local helpers saved

	helpers=$(cat "$scripts/saved-brightness.sh")
	saved=$(boot_pi "$helpers
		as_at boot; as_at shutdown
		drop_our_rule; as_at shutdown
		print_saved" dem16226)

	same "$(boot_pi "$helpers
		$saved
		as_at boot; cat \$light/brightness
		echo 40 >\$light/brightness; printf '\033[L-' >/dev/lcd; as_at shutdown
		echo 100 >\$light/brightness; as_at boot; cat \$light/brightness
		drop_our_rule; as_at boot 2>/dev/null; cat \$light/brightness" dem16226,bl_dim)" $'100\n40\n5'
}

# The hook is the one that a package of headers runs. It must do without the checkout.
follows_kernel() {
	on_pi "umount /work
		mkdir /lib/modules/6.12.999
		cp -P /lib/modules/$release/build /lib/modules/6.12.999
		run-parts --arg=6.12.999 /etc/kernel/header_postinst.d
		ls /lib/modules/6.12.999/updates/dkms/demlcd_gpio.ko*"
}

# leaves_nothing SCRIPT
leaves_nothing() {
	on_pi "$1"
	same "$(on_pi "find /boot /etc /usr /var/cache /var/lib/dkms -name '*demlcd*' -o -name '*.dtbo'")" \
		/boot/firmware/overlays/stock.dtbo
}

# quietly SCRIPT
quietly() {
	on_pi "$1" &>"$work.log" || sed 's/^/# /' "$work.log"
}

step new_pi
check "make install needs root" refuses "sudo make install" on_pi "setpriv --reuid=1000 $by_make/new"
check "make install" installs "$by_make/new"
check "its modules load by udev, for the group alone" displays dem16226
check "turning on bl_dim gives full brightness" dims_at_full_brightness
check "a failed make install of the same version changes nothing" changes_nothing "$by_make/broken"
check "make install, again" installs "$by_make/new"
check "a new kernel gets the modules" follows_kernel
check "make uninstall" leaves_nothing "make -C /work/new uninstall"

step quietly "rm -r /lib/modules/6.12.999; $by_make/old"
check "a failed make install leaves 1.0 as it is" changes_nothing "$by_make/broken"
check "make install upgrades 1.0" installs "$by_make/new"
check "the new modules work with the overlays of 1.0" with_old_overlays
check "make uninstall, after the upgrade" leaves_nothing "make -C /work/new uninstall"

step quietly "apt-get -qq purge dkms"
check "the package installs" installs "$by_apt/new.deb"
check "make install leaves the package alone" refuses "apt remove demlcd-dkms" on_pi "$by_make/new"
check "a package that fails to build changes no module" changes_nothing "$by_apt/broken.deb"
check "the package goes" leaves_nothing "apt-get -qq purge demlcd-dkms"

step quietly "$by_apt/old.deb"
check "a package that fails to build puts 1.0 back" brings_old_back
# apt cannot reinstall a package that is half configured, in the same version.
check "the package mends that" installs "dpkg -i /work/new.deb"
step quietly "$by_apt/old.deb --allow-downgrades"
check "the package goes back to 1.0" has_only 1.0
check "the package upgrades 1.0" installs "$by_apt/new.deb"
check "the package's modules load by udev, for the group alone" displays dem16226
check "the package goes, after the upgrade" leaves_nothing "apt-get -qq purge demlcd-dkms"

run_checks
