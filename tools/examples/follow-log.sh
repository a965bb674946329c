#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
echo 1 >/sys/class/misc/lcd/autoscroll
echo marquee >/sys/class/misc/lcd/overflow
exec tail -F "${1:?usage: follow-log.sh FILE}" >/dev/lcd
