#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
name=${1:?usage: follow-temperature.sh THERMOMETER [STEPS]}
steps=${2:-0}
setting=/sys/class/misc/lcd/contrast

# clamp VALUE LOWEST HIGHEST
clamp() {
	echo $(($1 < $2 ? $2 : $1 > $3 ? $3 : $1))
}

# A thermometer's number can change from boot to boot, so look for its name.
millidegrees() {
	found=$(grep -lsxF "$name" /sys/class/hwmon/*/name | head -n 1)
	[ -n "$found" ] && cat "${found%/name}/temp1_input"
}

fail() {
	echo "$1" >&2
	exit 1
}

case ${steps#[-+]} in
'' | 0?* | *[!0-9]*) fail "STEPS must be a whole number" ;;
esac

# More steps, or another module, would take the glass outside its sheet.
steps=$(clamp "$steps" -8 8)
grep -qx "DEM 16227" /sys/class/misc/lcd/model || fail "these values are safe only for a DEM 16227"
[ -w $setting ] || fail "cannot write to $setting"

while true; do
	if reading=$(millidegrees); then
		# The sheet's typical values lie on a line: 35 at -20 °C, 19 at 25 °C, 3 at 70 °C.
		below_70=$((70000 - $(clamp "$reading" -20000 70000)))
		contrast=$(clamp $((3 + (below_70 * 32 + 45000) / 90000 + steps)) 0 63)

		# Setting the contrast wakes a blanked display, so do it only for a change.
		[ "$contrast" = "$(cat $setting)" ] || echo "$contrast" >$setting
	else
		echo "cannot read the thermometer $name" >&2
	fi
	sleep 10
done
