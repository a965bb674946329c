#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The systemd unit that starts a recipe, checked by systemd's own tools in an empty root.
set -euo pipefail
# shellcheck source=tests/tools/places.sh
. "$(dirname "$0")/../tools/places.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

stage=$build/service
units=$stage/usr/lib/systemd/system

verify() {
	systemd-analyze verify --root="$stage" --man=no "demlcd@$1.service"
}

# Only a link from the device's list of wanted units starts the recipe when the display appears.
follows_the_display() {
	local link=$stage/etc/systemd/system/dev-lcd.device.wants/demlcd@clock.service

	systemctl --root="$stage" enable demlcd@clock
	contains "$(readlink "$link")" /systemd/system/demlcd@.service
	systemctl --root="$stage" disable demlcd@clock
	[ ! -L "$link" ]
}

rm -rf "$stage"
mkdir -p "$units" "$stage/usr/share/demlcd"
cp -r "$top/tools/examples" "$stage/usr/share/demlcd"
cp "$top/tools/examples/demlcd@.service" "$units"
# Every service depends on this target.
printf '[Unit]\nDefaultDependencies=no\n' >"$units/sysinit.target"

for recipe in "$top"/tools/examples/*.sh; do
	recipe=$(basename "$recipe" .sh)
	check "demlcd@$recipe is valid" silent verify "$recipe"
done
check "a recipe that does not exist is named" refuses examples/missing.sh verify missing
check "enabling ties it to the display" follows_the_display

run_checks
