#!/bin/sh
# SPDX-License-Identifier: GPL-2.0
percent=${2:?usage: bar-graph.sh TITLE PERCENT}
dots=$((percent * $(cat /sys/class/misc/lcd/columns) * 5 / 100))

bar=
while [ $dots -ge 5 ]; do
	bar=${bar}█
	dots=$((dots - 5))
done
case $dots in
1) bar=${bar}▏ ;;
2) bar=${bar}▍ ;;
3) bar=${bar}▋ ;;
4) bar=${bar}▊ ;;
esac

printf '\f%s %d%%\n%s' "$1" "$percent" "$bar" >/dev/lcd
