# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# In the guest, on a DEM 16226: the manual's examples and recipes.

# shellcheck source=tests/system/scripts/ktap.sh
. /scripts/ktap.sh

# soon COMMAND...: it has ten seconds to succeed.
soon() {
	for _ in $(seq 100); do
		"$@" >/dev/null && return
		sleep 0.1
	done
	"$@"
}

# start COMMAND...: in the background, until the test ends.
start() {
	"$@" >>/tmp/background 2>&1 &
	# shellcheck disable=SC2064
	trap "kill $! 2>/dev/null || true" EXIT
}

# Commands run in turn, and each pair of rows is compared with the glass at that point.
example() {
	while read -r line <&3; do
		case $line in
		'$ '*)
			eval "${line#??}"
			;;
		'|'*'|')
			read -r second <&3
			line=${line#|} second=${second#|}
			glass_shows "${line%|}" "${second%|}"
			;;
		esac
	done 3<"$1"
}

no_example_was_missed() {
	[ "$(cat /results)" -gt 0 ]
	same "$(cat /manual/* | grep -c '^|')" $((2 * $(cat /results)))
}

clock_has_ticked() {
	same "$(panel text | sed '2s/[2-9]$/x/')" "$(printf 'Tue 01 Jan 2030\n12:00:0x')"
}

clock() {
	date -s '2030-01-01 12:00:00'
	start /examples/clock.sh
	soon clock_has_ticked
}

ip_address() {
	hostname pi
	start /examples/ip-address.sh
	soon glass_shows pi "no address yet"
	ip address add 192.0.2.17/24 scope global dev lo
	wait $!
	glass_shows pi 192.0.2.17
}

bar_graph() {
	/examples/bar-graph.sh CPU 53
	glass_shows "CPU 53%" ████████▍
}

follow_log() {
	seq 3 >/tmp/log
	start /examples/follow-log.sh /tmp/log
	echo four >>/tmp/log
	soon glass_shows 3 four
}

# with_thermometers COMMAND...: the guest has no sensors, so COMMAND gets a /sys/class with two.
with_thermometers() {
	mkdir -p /tmp/class/misc /tmp/class/hwmon/hwmon0 /tmp/class/hwmon/hwmon1
	ln -sfn "$(realpath $settings)" /tmp/class/misc/lcd
	echo cpu_thermal >/tmp/class/hwmon/hwmon0/name
	echo 55000 >/tmp/class/hwmon/hwmon0/temp1_input
	echo lm75 >/tmp/class/hwmon/hwmon1/name
	exec unshare -m sh -c 'mount --bind /tmp/class /sys/class && exec "$@"' sh "$@"
}

thermometer_reads() {
	mkdir -p /tmp/class/hwmon/hwmon1
	echo "$1" >/tmp/class/hwmon/hwmon1/temp1_input
}

contrast_is() {
	same "$(cat $settings/contrast)" "$1"
}

# contrast_at MILLIDEGREES CONTRAST [STEPS]
contrast_at() {
	thermometer_reads "$1"
	start with_thermometers /examples/follow-temperature.sh lm75 "${3:-0}"
	soon contrast_is "$2"
}

contrast_follows() {
	contrast_at 25000 19
	thermometer_reads -20000
	sleep 5
	soon contrast_is 35
}

missing_thermometer() {
	before=$(cat $settings/contrast)
	start with_thermometers /examples/follow-temperature.sh absent
	soon grep "cannot read the thermometer absent" /tmp/background
	contrast_is "$before"
}

# The guest's display cannot be read from, and so has no self_test.
abi_file_is_complete() {
	same "$(find $settings/ -maxdepth 1 -type f ! -name dev ! -name uevent | sed 's|.*/||' | sort)" \
		"$(sed -n 's|^What:.*/class/misc/.*/||p' /sysfs-class-misc-demlcd | grep -vx self_test | sort)"
}

# each_test ACTION: calls ACTION NAME COMMAND... for every test.
each_test() {
	for file in /manual/*; do
		$1 "example in $(basename "$file" | sed 's/:0*/, line /')" example "$file"
	done
	$1 "no example was missed" no_example_was_missed
	$1 clock clock
	$1 "IP address" ip_address
	$1 "bar graph" bar_graph
	$1 "following a log" follow_log
	$1 "temperature: 70 degrees" contrast_at 70000 3
	$1 "temperature: between two rows of the sheet" contrast_at 10000 24
	$1 "temperature: below the sheet's range" contrast_at -40000 35
	$1 "temperature: above the sheet's range" contrast_at 125000 3
	$1 "temperature: with steps taken off" contrast_at 70000 0 -4
	$1 "temperature: from 25 to -20 degrees" contrast_follows
	$1 "temperature: no such thermometer" missing_thermometer
	$1 "the ABI file lists what sysfs has" abi_file_is_complete
}

run_tests
