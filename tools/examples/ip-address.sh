#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
address=
while [ -z "$address" ]; do
	sleep 1
	address=$(ip -4 -o address show scope global | awk -F '[ /]+' '{ print $4; exit }')
	printf '\f%s\n%s' "$(hostname)" "${address:-no address yet}" >/dev/lcd
done
