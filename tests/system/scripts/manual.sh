# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# Runs in the guest, on a DEM 16226.

settings=/sys/class/misc/lcd

# judge NAME ACTUAL EXPECTED
judge() {
	if [ "$2" = "$3" ]; then
		echo "ok - manual/$1"
	else
		printf '# got:\n%s\n# expected:\n%s\nnot ok - manual/%s\n' "$2" "$3" "$1"
	fi
}

# glass_shows NAME ROW ROW; then back to the defaults
glass_shows() {
	judge "$1" "$(panel text || echo violation)" "$(printf '%s\n' "$2" "$3" | sed 's/ *$//')"

	echo utf-8 >$settings/encoding
	echo clip >$settings/overflow
	echo 0 >$settings/autoscroll
	printf '\033c' >/dev/lcd
}

# An example is some lines of "$ command" and two of "|row|".
examples=0
while read -r line; do
	case $line in
	'$ '*)
		command=${line#??}
		eval "$command"
		;;
	'|'*'|')
		read -r second
		glass_shows "$command" "$(echo "$line" | tr -d '|')" "$(echo "$second" | tr -d '|')"
		examples=$((examples + 1))
		;;
	esac
done </protocol.rst
judge "no example was missed" $examples "$(grep -c 'code-block:: console' /protocol.rst)"

date -s '2030-01-01 12:00:00' >/dev/null
/examples/clock.sh &
until panel text | grep -q '12:00:0[2-9]' || [ "$(date +%M)" != 00 ]; do
	sleep 0.1
done
kill $!
judge clock "$(panel text | sed '2s/[2-9]$/x/')" "$(printf 'Tue 01 Jan 2030\n12:00:0x')"

hostname pi
/examples/ip-address.sh &
sleep 3
glass_shows "no IP address yet" pi "no address yet"
ip address add 192.0.2.17/24 scope global dev lo
wait $!
glass_shows "IP address" pi 192.0.2.17

/examples/bar-graph.sh CPU 53
glass_shows "bar graph" "CPU 53%" ████████▍

seq 3 >/tmp/log
/examples/follow-log.sh /tmp/log &
echo four >>/tmp/log
sleep 3
kill $!
glass_shows "following a log" 3 four

judge "the ABI file lists what sysfs has" \
	"$(find $settings/ -maxdepth 1 -type f ! -name dev ! -name uevent | sed 's|.*/||' | sort)" \
	"$(sed -n 's|^What:.*/||p' /sysfs-class-misc-demlcd | sort)"
