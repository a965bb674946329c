#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The overlays of release 1.0 with today's modules, as on a system that kept its old boot files.
set -euo pipefail
# shellcheck source=tests/tools/trees.sh
. "$(dirname "$0")/../tools/trees.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

# shellcheck disable=SC2016
write_and_look='
	printf "Grüße\nfrom %s" "$(cat /sys/class/misc/lcd/label)" >/dev/lcd
	panel text
	ls /sys/class/backlight
	NO_COLOR=1 panel draw | tail -n 1'

# shows_text LINE BACKLIGHT VOLTAGE: VOLTAGE is that across the glass, where the driver sets it.
shows_text() {
	same "$(overlay_dir=$overlays_1_0 run_guest 0 1 120 "$write_and_look" "$1,label=1.0")" \
		"$(printf '%s\n' Grüße "from 1.0" "$2" \
			"backlight on, ${3:+LCD voltage $3 V, }0 data sheet violations")"
}

try() {
	check "$1" shows_text "$@"
}

prepare_guest plain
make_overlays_1_0

try dem16226 lcd-backlight@12 4.50
try dem16227,pin_bl=17,bl_dim lcd-backlight@11 3.90
try dem40271,pin_d0=22,pin_rw=16,busy_poll,contrast=55 lcd-backlight@12 4.80
try dem16207,vdd=3.3,pin_rst=4,i2c3 lcd-backlight@12 4.22
try dem24253,addr=0x3d lcd-backlight@12

run_checks
