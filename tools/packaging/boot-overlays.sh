#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# boot-overlays.sh add|remove: keep copies of the overlays where the firmware looks.
# That is a FAT file system, on which dpkg cannot own files.
set -euo pipefail
shopt -s nullglob

root=${DESTDIR:-}
overlays=$(dirname "$0")/overlays
# Ubuntu's flash-kernel refills the boot partition at each kernel update, and adds what is here.
flash_kernel=/etc/flash-kernel/dtbs/overlays/

find_boot() {
	local folder

	for folder in /boot/firmware /boot; do
		# Where the partition is at /boot/firmware, /boot/config.txt only says so.
		! grep -qs 'has moved to /boot/firmware' "$root$folder/config.txt" || return 0
		if [ -d "$root$folder/overlays" ] || [ -e "$root$folder/config.txt" ]; then
			echo $folder
			return
		fi
	done
	[ -z "$root" ] || echo /boot/firmware
}

# config_lines FILE [DEPTH]: with the files that it includes. The depth ends a circle of them.
config_lines() {
	local line depth=${2:-0}

	[ -f "$root$boot/$1" ] && [ "$depth" -lt 5 ] || return 0
	while read -r line || [ -n "$line" ]; do
		line=${line%$'\r'}
		case $line in
		"include "*) config_lines "${line#include }" $((depth + 1)) ;;
		*) printf '%s\n' "$line" ;;
		esac
	done <"$root$boot/$1"
}

# values_of NAME: what this boot used, and what config.txt gives in any of its sections,
# since the card may move to another board or be started with "tryboot".
values_of() {
	local live=$root/proc/device-tree/chosen/$1

	[ ! -r "$live" ] || tr '\0' '\n' <"$live"
	config_lines config.txt |
		sed -n -e 's/^upstream_kernel=1/os_prefix=upstream\//' -e "s/^$1=\([^[:space:]]*\).*/\1/p"
}

# Every prefix that the firmware may put before an overlay's name. It heeds os_prefix only
# where it finds a README beside the overlays, and otherwise uses the shared ones.
find_places() {
	local shared os

	{ echo overlays/ && values_of overlay_prefix; } | while read -r shared; do
		[ -z "$shared" ] || [ ! -d "$(dirname "$root$boot/${shared}name")" ] ||
			echo "$boot/${shared#/}"
		values_of os_prefix | while read -r os; do
			[ ! -e "$root$boot/$os${shared}README" ] || echo "$boot/${os#/}${shared#/}"
		done
	done | sort -u
}

add() {
	local place overlay

	for place in "${places[@]}"; do
		mkdir -p "$(dirname "$root${place}name")"
		for overlay in "$overlays"/*.dtbo; do
			cp "$overlay" "$root$place${overlay##*/}"
		done
		echo "Copied the overlays to $place"
	done
}

remove() {
	local place overlay

	for place in "${places[@]}"; do
		for overlay in "$overlays"/*.dtbo; do
			rm -f "$root$place${overlay##*/}"
		done
	done
}

advise() {
	if [ ! -d "$root/etc/flash-kernel" ] && [[ $(values_of os_prefix) == *[![:space:]]* ]]; then
		printf '\n%s\n%s\n%s\n' \
			"This system uses os_prefix, and a kernel update may replace that folder." \
			"If the display is gone after an update, run this and reboot:" \
			"    sudo /usr/share/demlcd/boot-overlays.sh add"
	fi

	if grep -qE '^(dt|device_tree_)overlay=dem[0-9]' <<<"$(config_lines config.txt)"; then
		printf '\n%s\n\n' "Reboot to start the new driver."
		return
	fi

	# The file may lack its last line feed, or end in a section for another board.
	cat <<-END

		Add the line for your module to config.txt, and reboot. For a DEM 16226 on a backpack, run:

		    printf '\n[all]\ndtoverlay=dem16226-i2c\n' | sudo tee -a $boot/config.txt

		These are the lines for all modules. Those that end in -i2c are for a backpack.

		$(basename -s .dtbo "$overlays"/*.dtbo | sort | sed 's/^/    dtoverlay=/')

	END
}

[ "${1:-}" = add ] || [ "${1:-}" = remove ] || { echo "usage: $0 add|remove" >&2 && exit 2; }

boot=$(find_boot)
if [ -z "$boot" ]; then
	[ "$1" = remove ] || printf '%s\n' \
		"No Raspberry Pi boot partition is mounted, so the overlays are only in $overlays." \
		"If you have one, mount it and run: sudo /usr/share/demlcd/boot-overlays.sh add"
	exit 0
fi

mapfile -t places < <(find_places)
[ ${#places[@]} -gt 0 ] || places=("$boot/overlays/")
[ ! -d "$root/etc/flash-kernel" ] || places+=("$flash_kernel")

if [ "$1" = add ]; then
	add
	advise
else
	remove
fi
