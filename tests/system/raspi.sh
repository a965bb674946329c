#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The driver and demlcd-doctor on QEMU's Raspberry Pi boards, with Debian's stock kernels.
#
# A boot is slow, so each plays many scenes, and starts when a check first asks for one.
# The transcripts stay in build/raspi/boots.
set -euo pipefail
# shellcheck source=tests/tools/raspi/board.sh
. "$(dirname "$0")/../tools/raspi/board.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

# An EEPROM acknowledges any byte, which is all that a module does on I2C.
answering=at24c-eeprom,rom-size=256

# Every module at once; the first is on the default pins.
boot_displays() {
	local lines=(
		"dem16226,label=dem16226"
		"dem16227,label=dem16227,$(on_pins 4 5 7 8 9 10)"
		"dem40271,label=dem40271,$(on_pins 11 16 17 22 23 24),backlight=off" dimmed
		"dem16207,label=dem16207,pin_bl=25"
		"dem24253,label=dem24253,pin_bl=27")
	local wired=(
		"dem16226:st7066u:16:18:20,21,6,13,19,26"
		"dem16227:splc780d1:16:-1:4,5,7,8,9,10"
		"dem40271:st7066u:40:-1:11,16,17,22,23,24"
		dem16207:st7032:16:25:0x3e
		dem24253:rw1062:24:27:0x3c)
	local chips=("$answering,bus=i2c-bus.1,address="{0x3e,0x3c})

	boot_board "$1" "$1" raspi-displays.sh
}

boot_doctor() {
	local lines=("dem16226,label=parallel" "dem16207,label=i2c,pin_bl=25")
	local wired=("dem16226:st7066u:16:18:20,21,6,13,19,26" dem16207:st7032:16:25:0x3e)
	local chips=("pca9546,bus=i2c-bus.1,address=0x70" "$answering,bus=i2c.0,address=0x3e")

	boot_board doctor stable raspi-doctor.sh
}

boot_faults() {
	local wired=() chips=() system=armhf lines=(
		"dem16226,label=polled,pin_pwm=13,pin_rw=2,busy_poll" pwm sound-card
		"dem40271,label=second,$(on_pins 11 16 17 22 23 24),contrast_pwm=on,pin_bl=12"
		"dem16227,label=dimmed,$(on_pins 4 5 7 8 9 10),pin_bl=25,bl_dim"
		"dem24253,label=absent,backlight=off"
		"dem16226-i2c,label=taken" expander
		"dem16226-i2c,label=doubled,addr=0x4e")

	boot_board faults newest raspi-faults.sh
}

boot_updated() {
	local lines=(dem16226) wired=() chips=() renamed

	renamed=$(release_of stable | sed 's/+/-/; s/arm64$/a-v8+/')
	boot_board updated stable raspi-updated.sh
}

# on_pins RS E DB4 DB5 DB6 DB7
on_pins() {
	echo "pin_rs=$1,pin_en=$2,pin_d4=$3,pin_d5=$4,pin_d6=$5,pin_d7=$6,contrast_pwm=off"
}

# scene BOOT SCENE: what the guest printed and the modules showed.
scene() {
	local work=$raspi/boots/$1

	if [ ! -d "$work" ]; then
		case $1 in
		stable | newest | 32-bit) boot_displays "$1" ;;
		*) "boot_$1" ;;
		esac >&2
	fi

	awk -v name="== $2" '/^== / { inside = $0 == name; next } inside' "$work/transcript" | grep '' ||
		{ echo "no scene \"$2\"; the guest ended with:" && tail -n 90 "$work"/{console,qemu.log} &&
			false; } >&2
}

# shows BOOT SCENE LINE...: each is a whole line of the scene.
shows() {
	local text line

	text=$(scene "$1" "$2")
	for line in "${@:3}"; do
		contains $'\n'"$text"$'\n' $'\n'"$line"$'\n'
	done
}

# says BOOT SCENE TEXT...: each is part of a line.
says() {
	local text part

	text=$(scene "$1" "$2")
	for part in "${@:3}"; do
		contains "$text" "$part"
	done
}

# finds BOOT SCENE TEXT...: the doctor has these findings, and fails.
finds() {
	says "$@"
	shows "$1" "$2" "exit status 1"
}

# finds_only BOOT SCENE TEXT...: and no others.
finds_only() {
	local text

	text=$(scene "$1" "$2")
	says "$@"
	shows "$1" "$2" "exit status $(($# > 2))"
	[ "$(grep -c '^Problem: ' <<<"$text")" = $(($# - 2)) ] || same "$text" "$(($# - 2)) findings"
}

ends_well() {
	same "$(scene "$1" end)" "script status 0"
	same "$(awk '$2 == "violations" && $0 !~ /s( 0)+$/' "$raspi/boots/$1/transcript")" ""
}

all_show() {
	local module

	for module in "${on_board[@]}"; do
		shows "$1" "$2" "$module text |$module|$3|"
	done
}

stay_lit() {
	shows "$1" "$2" {dem16226,dem16207,dem24253}" light on, went out 0 times" "pwm1 duty 60 %"
}

written_while_blanked() {
	stay_lit "$1" "written while blanked"
	all_show "$1" "written while blanked" "$2!"
}

all_off() {
	shows "$1" unbound "files: 0" "${on_board[@]/%/ text |}" \
		{dem16207,dem24253}" light off, went out 1 times"
	# The contrast's channel is off. pwm-backlight leaves its own running, but always low.
	same "$(scene "$1" unbound | grep duty | grep -vx 'pwm1 duty 0 %')" ""
}

# restored SCENE STATUS: text, cursor, contrast and encoding. Codes are those of the A00 ROM.
restored() {
	shows doctor "before the test" "dem16226 text |Caf<07> 21<df>C|op!n|" "pwm0 duty 30 %"
	shows doctor "$1" "exit status $2" "encoding latin1" "pwm0 duty 30 %"
	scene doctor "$1" | grep -x 'dem16226 text |Caf<0.> 21<df>C|op!n|' || same "$(scene doctor "$1")" ""
}

steps_through() {
	same "$(scene doctor "$1" | sed -n 's/^ *Contrast //p' | xargs)" "$2"
}

on_board=("${modules[@]}")
prepare_boards

for kernel in stable newest 32-bit; do
	linux="Linux $(release_of $kernel)"
	cpu=aarch64
	[ $kernel != 32-bit ] || cpu=armv7l

	check "$linux: builds without a warning" silent build_for $kernel
	check "$linux: text on every module" all_show $kernel text $cpu
	check "$linux: backlights and contrast at the start" shows $kernel text \
		{dem16226,dem16207,dem24253}" light on, went out 0 times" "pwm1 duty 60 %" \
		"pwm0 pin connected" "pwm0 duty 15 %" "dem16207 contrast 44"
	check "$linux: a new contrast" shows $kernel contrast "pwm0 duty 30 %" "dem16207 contrast 40"
	check "$linux: lit through a console blank" stay_lit $kernel blanked
	check "$linux: lit and written while the console is blank" written_while_blanked $kernel $cpu
	check "$linux: waking the console does not light a display that is off" \
		shows $kernel "switched off and unblanked" "dem16226 light off, went out 1 times"
	check "$linux: unbind" all_off $kernel
	check "$linux: bound again" all_show $kernel "bound again" $cpu
	check "$linux: --wiring" says $kernel wiring "exit status 0" \
		"6         E         header pin 40 (GPIO 21)" "12        DB5       header pin 24 (GPIO 8)" \
		"1         VDD       header pin 2 (5 V)" "fed by header pin 32 (GPIO 12)" \
		"3         SDA       header pin 3 (GPIO 2)" "8         SCL       header pin 5 (GPIO 3)" \
		"switched by header pin 13 (GPIO 27)" "at I2C address 0x3c"
	check "$linux: no data sheet violation, and no kernel warning" ends_well $kernel
done

stable=$(release_of stable)

check "doctor: a clean bill" finds_only doctor healthy
check "doctor: changes nothing" shows doctor healthy "nothing changed" "No problem found."
check "doctor: a clean bill without root" finds_only doctor "healthy without root"
check "doctor: says what needs root" says doctor "healthy without root" "Not checked (log): that needs root"
check "doctor: unknown to DKMS" finds_only doctor "unknown to DKMS" "DKMS does not know demlcd" \
	"has no module demlcd, demlcd_gpio, demlcd_i2c."
check "doctor: not installed by DKMS" finds_only doctor "added to DKMS" \
	"sudo dkms autoinstall -k $stable" "has no module demlcd"
check "doctor: not in the group" finds_only doctor "not in the group" "sudo adduser other video"
check "doctor: an old session" finds_only doctor "in the group since this session began" "Log in again"
check "doctor: headers, next kernel, overlay files, permissions, brightness" \
	finds_only doctor "broken system" "sudo apt install linux-headers-$stable" \
	"has not installed the driver for Linux 99.0-arm64" "out of date: dem16227, dem40271." \
	"Only root may write to /dev/lcd" "Write 1 to /sys/class/backlight/lcd-backlight@12/brightness"
check "doctor: config.txt" finds_only doctor "broken config.txt" "turns on analogue audio" \
	"no overlay 'dem16266'. Did you mean dem16226?" "no parameter 'contrst'. Did you mean contrast?" \
	"cannot take 'addr=x'" "has 127 characters" "refuse dem16207, because this board has no i2c5" \
	"dem40271 replaces an earlier display" "asks for dem24253" "asks for dem40271"
check "doctor: clashes before the reboot" finds_only doctor "clashes ahead" \
	"GPIO 2 (header pin 3) will be used after a reboot by R/W of dem16226 (auxdisplay) and by the I2C bus" \
	"by DB5 of dem16226 (auxdisplay) and by contrast of" "by backlight of dem16226 (auxdisplay) and by the PWM"
check "doctor: a section for another board" finds_only doctor "another board" "stands below [pi4]"
check "doctor: os_prefix" finds_only doctor os_prefix "reads overlays from /boot/firmware/current/overlays"
check "doctor: a lost display" finds_only doctor unplugged "says of dem16207 (i2c): display lost"
check "doctor: a display that is back" finds_only doctor "plugged in again"

check "doctor: --test, lines and rows" shows doctor "test of the lines" \
	"dem16226 text |1:1248ABDH!A1q-#|2:1248ABDH!A1q-#|" "    |2:1248ABDH!A1q-#|"
check "doctor: --test, ROM" shows doctor "test of the ROM" \
	"dem16226 text |ROM: <5c><7e><b1><df><e4><f4>||"
check "doctor: --test, contrast" steps_through "test of the contrast" "31 35 39 43 47 51 55"
check "doctor: --test restores" restored "test of the contrast" 0
check "doctor: --test restores on Ctrl-C" restored interrupted 130
check "doctor: --test without root, on I2C" steps_through "test of the DEM 16207" "39 41 42 44 46 47 49"
check "doctor: --test restores on I2C" shows doctor "test of the DEM 16207" \
	"dem16207 text |Hello|Hello|" "dem16207 contrast 44"
check "doctor: no data sheet violation, and no kernel warning" ends_well doctor

check "faults: a 32-bit system on a 64-bit kernel" finds faults started "32-bit system on a 64-bit kernel"
check "faults: a module that is not loaded" finds faults "no modules loaded" "sudo modprobe demlcd_gpio"
check "faults: a bus without its driver" finds faults "no bus" \
	"dem24253 (absent) is on the I2C bus i2c@7e804000, which has not started"
check "faults: a backlight without its driver" finds faults "no backlight driver" \
	"dem16226 (polled) waits for another device"
check "faults: bl_dim without pwm-gpio" finds faults started "dem16227 (dimmed) waits for its dimmer"
check "faults: pin_pwm=13" finds faults started \
	"GPIO 13 (header pin 33) is used by DB5 of dem16226 (polled) and by contrast of dem16226 (polled)."
check "faults: pin_bl=12" finds faults started \
	"GPIO 12 (header pin 32) is used by contrast of dem40271 (second) and by backlight of dem40271 (second)."
check "faults: pin_rw=2 with I2C on" finds faults started \
	"GPIO 2 (header pin 3) is used by R/W of dem16226 (polled) and by the I2C bus i2c@7e804000."
check "faults: dtoverlay=pwm and I2S" finds faults started \
	"GPIO 18 (header pin 12) is used by backlight of dem16226 (polled) and by I2S audio i2s@7e203000 and by the PWM" \
	{DB6,RS,E}" of dem16226 (polled) and by I2S audio"
check "faults: no acknowledge" finds faults started "dem24253 (absent) has not started: error -E" \
	"try each addr from 0x3c to 0x3f"
check "faults: a stuck busy flag" finds faults started "says of dem16226 (polled): busy flag is stuck"
check "faults: a backpack's address" finds faults started "(doubled) has the address 0x4e" \
	"(taken) shares the I2C address 0x27 with gpio@27"
check "faults: without root" finds faults "started, without root" "GPIO 13 (header pin 33) is used by" \
	"dem24253 (absent) has not started. Run 'sudo demlcd-doctor'" "Not checked (deferred probes, log)"

check "after rpi-update: the kernel" finds_only updated updated "-v8+ seems to come from rpi-update" \
	"DKMS does not know demlcd" "has no module demlcd, demlcd_gpio."
check "after rpi-update: --test" finds_only updated "no display" "There is no working display"

run_checks
