#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
# boot-overlays.sh add|remove: keep copies of the overlays where the firmware looks.
# That is a FAT file system, on which dpkg cannot own files.
set -eu

overlays=$(dirname "$0")/overlays

if [ -d "${DESTDIR:-}/boot/firmware/overlays" ]; then
	boot=/boot/firmware
elif [ -d "${DESTDIR:-}/boot/overlays" ]; then
	boot=/boot
elif [ -n "${DESTDIR:-}" ]; then
	boot=/boot/firmware
else
	[ "$1" = remove ] || echo "There is no /boot/firmware/overlays, so the overlays are only in $overlays."
	exit 0
fi

folder=${DESTDIR:-}$boot/overlays

if [ "$1" = remove ]; then
	for overlay in "$overlays"/*.dtbo; do
		rm -f "$folder/${overlay##*/}"
	done
	exit 0
fi

mkdir -p "$folder"
cp "$overlays"/*.dtbo "$folder"

printf '\nAdd the line for your module to %s/config.txt, and reboot:\n\n' $boot
for overlay in "$overlays"/*.dtbo; do
	echo "    dtoverlay=$(basename "$overlay" .dtbo)"
done
echo
