# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Helpers for a guest that plays systemd's part in saving and restoring the brightness.

light=/sys/class/backlight/lcd-backlight@12
saved=/var/lib/systemd/backlight

# as_at boot|shutdown
as_at() {
	case $1 in
	boot) systemd-backlight load "backlight:${light##*/}" ;;
	shutdown) systemd-backlight save "backlight:${light##*/}" ;;
	esac
}

drop_our_rule() {
	rm /etc/udev/rules.d/*demlcd-backlight.rules
	udevadm control --reload
	udevadm trigger --action=add $light
	udevadm settle
}

# Commands that bring the saved values into the next guest
print_saved() {
	echo "mkdir -p $saved"
	for file in "$saved"/*; do
		echo "echo $(cat "$file") >$file"
	done
}
