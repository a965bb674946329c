#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The manual's pictures and pin numbers against the overlays, and the contrast circuit in ngspice.
set -euo pipefail
# shellcheck source=tests/tools/trees.sh
. "$(dirname "$0")/../tools/trees.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

need python3:python3 ngspice:ngspice
prepare_trees

manual=$top/Documentation
pictures=$manual/circuits
pinouts=$top/tests/data/pinouts
pages=("$manual"/{wiring,wiring-gpio,overlays,migration}.rst)
work=$build/circuits

pictures_are_current() {
	python3 -B "$pictures/draw.py" "$work/drawn"
	diff -r -x '*.py' -x '*.cir' "$work/drawn" "$pictures"
}

config_of() {
	sed -n 's/.*data-config[^>]*>\([^<]*\)<.*/\1/p' "$pictures/$1.svg"
}

# open_picture NAME: follows its wires into $nets, and merges its overlay into a tree with $lcd.
open_picture() {
	nets=$("$top/tests/tools/nets.py" "$pictures/$1.svg")
	merge bcm2711-rpi-4-b "$(config_of "$1" | sed -n 's/^dtoverlay=dem/dem/p')"
	lcd=$(display_node)
}

display_node() {
	local bus

	for bus in "$(fdtget "$merged" /aliases i2c1)" /i2c-gpio; do
		fdtget -l "$merged" "$bus" | sed -n "s|^lcd@|$bus/&|p"
	done | grep . || echo /auxdisplay
}

# column NUMBER PART NAME: from $nets, for the terminal of that name or marking.
column() {
	awk -F '|' -v column="$1" -v part="$2" -v name="$3" \
		'index($1, part) == 1 && ($3 == name || $2 == name) { print $column }' <<<"$nets"
}

# gets PART NAME SOURCE
gets() {
	same "$1 $2: $(column 5 "$1" "$2")" "$1 $2: $3"
}

# gpio_in NODE PROPERTY [INDEX]
gpio_in() {
	local cells

	read -ra cells < <(fdtget "$merged" "$1" "$2")
	echo "GPIO ${cells[3 * ${3:-0} + 1]}"
}

# on_bus_1 PART [PARTS ON THE WAY]
on_bus_1() {
	local sda scl

	contains "$lcd" "$(fdtget "$merged" /aliases i2c1)/"
	read -r sda scl < <(fdtget "$merged" "$(fdtget "$merged" /__symbols__ i2c1_gpio2)" brcm,pins)
	gets "$1" SDA "GPIO $sda${2:+, $2}"
	gets "$1" SCL "GPIO $scl${2:+, $2}"
}

# lit_always RESISTOR
lit_always() {
	same "$(fdtget -d none "$merged" "$lcd" backlight)" none
	gets "Its backlight" A "5 V, $1"
	gets "Its backlight" K GND
}

# switched PART
switched() {
	gets "$1" "LED K" "$(gpio_in /lcd-backlight gpios), 1 kΩ, BC337-40"
	gets BC337-40 E GND
}

# pins_are_numbered_right NAME [PINS THAT A JUMPER CHANGES]
pins_are_numbered_right() {
	open_picture "$1"
	same "$(grep -E '^(Pi|DEM )' <<<"$nets" | cut -d '|' -f 1-3 | grep -vxFf "$pinouts")" "${2:-}"
}

wired_to_gpios() {
	local bit pwm_pin

	open_picture "$1"
	for bit in 4 5 6 7; do
		gets DEM DB$bit "$(gpio_in "$lcd" data-gpios $((bit - 4))), 74AHCT245"
	done
	gets DEM RS "$(gpio_in "$lcd" rs-gpios), 74AHCT245"
	gets DEM E "$(gpio_in "$lcd" enable-gpios), 74AHCT245"
	gets DEM R/W GND
	gets DEM VDD "5 V"
	gets DEM VSS GND
	gets 74AHCT245 DIR "5 V"
	gets 74AHCT245 /OE GND

	pwm_pin=$(fdtget "$merged" "$(fdtget "$merged" /__symbols__ gpio)/lcd-contrast" brcm,pins)
	gets DEM V0 "GPIO $pwm_pin, 10 kΩ, MCP6002"
	same "$(column 4 MCP6002 2)" "$(column 4 MCP6002 1)"

	switched "$2"
	gets "$2" "LED A" "$3"
}

wired_to_backpack() {
	local bit signal data

	open_picture "$1"
	on_bus_1 Backpack "Level shifter"
	gets "Level shifter" LV "3.3 V"
	gets "Level shifter" HV "5 V"

	read -ra data < <(fdtget "$merged" "$lcd" display-elektronik,data-pins)
	for bit in 4 5 6 7; do
		gets DEM DB$bit "P${data[bit - 4]}"
	done
	for signal in RS:rs R/W:rw E:enable; do
		gets DEM "${signal%:*}" "P$(fdtget "$merged" "$lcd" "display-elektronik,${signal#*:}-pin")"
	done
	gets DEM VDD "5 V"
	gets DEM VSS GND
	gets "$2" "LED A" "$3"
	gets "$2" "LED K" "LED -"
}

dem16207_is_wired() {
	open_picture dem16207
	contains "$lcd" /i2c-gpio/
	gets DEM SDA "GPIO $(config_of dem16207 | grep -oP 'i2c_gpio_sda=\K\d+')"
	gets DEM SCL "GPIO $(config_of dem16207 | grep -oP 'i2c_gpio_scl=\K\d+')"
	same "$(fdtget "$merged" /regulator-dem16207 regulator-max-microvolt)" 4200000
	gets DEM VDD "5 V, 150 Ω"
	same "$(column 4 TL431 1)" "$(column 4 DEM VDD)"
	gets DEM VOUT "5 V"
	gets DEM VSS GND
	lit_always "18 Ω, 0.5 W"
}

dem24253_is_wired() {
	open_picture dem24253
	on_bus_1 DEM
	gets DEM XRESET "$(gpio_in "$lcd" reset-gpios)"
	gets DEM VSS GND
	lit_always "33 Ω"
}

# The glass is fed from VOUT. Twice 3.3 V is below 7 V, and so is the Zener diode.
dem24253_is_limited() {
	local pin

	open_picture dem24253
	gets DEM VDD "3.3 V"
	for pin in CAP2N CAP2P; do
		same "$(grep -c "|$(column 4 DEM $pin)|" <<<"$nets")" 1
	done
	contains "$(column 3 zener 1)" "6.2 V"
	same "$(column 4 zener 1)" "$(column 4 DEM VOUT)"
	gets zener 2 GND
}

backlight_is_wired() {
	open_picture backlight
	switched "Its backlight"
}

is_in_the_manual() {
	local page line

	page=$(grep -l "circuits/$1.svg" "${pages[@]}")
	while read -r line; do
		contains "$(cat "$page")" "    $line"$'\n'
	done < <(config_of "$1")
}

text_numbers_the_header_right() {
	local mentions

	mentions=$(cat "${pages[@]}" | tr '\n' ' ' | grep -oE '(GPIO [0-9]+|[0-9.]+ V) \(pin +[0-9]+\)' |
		sed -E 's/(.*) \(pin +(.*)\)/Pi|\2|\1/')
	same "$(grep -vxFf "$pinouts" <<<"$mentions")" ""
}

# The table in wiring-gpio.rst has a row for each wire of the picture.
table_matches_the_picture() {
	local signal source

	open_picture gpio
	for signal in RS E DB4 DB5 DB6 DB7 V0 "LED K"; do
		source=$(column 5 DEM "$signal")
		contains "$(grep -E "^$signal  +$(column 2 DEM "$signal") " "$manual/wiring-gpio.rst")" \
			"${source%%,*} (pin"
	done
}

# Each dtoverlay line for a display, with the dtparam lines that continue it
config_lines() {
	awk '/^ +dtparam=/ && line { sub(/^ +dtparam=/, ""); line = line "," $0; next }
		line { print line; line = "" }
		sub(/^ +dtoverlay=dem/, "dem") { line = $0 }
		END { if (line) print line }' "${pages[@]}"
}

config_lines_load() {
	local line lines

	lines=$(config_lines | grep .)
	while read -r line; do
		echo "$line"
		merge bcm2711-rpi-4-b "$line"
	done <<<"$lines"
}

leaves_i2s_alone() {
	local pins

	merge bcm2711-rpi-4-b "$(sed -n '/An audio HAT/,/dtoverlay=/s/^ *dtoverlay=//p' "$manual/overlays.rst")"
	pins=$(gpio_in /lcd-backlight gpios
		for index in 0 1 2 3; do gpio_in /auxdisplay data-gpios $index; done
		gpio_in /auxdisplay rs-gpios
		gpio_in /auxdisplay enable-gpios)
	same "$(grep -vE ' (12|18|19|20|21)$' <<<"$pins" | sort -u | wc -l)" 7
}

# worst CIRCUIT LADDER QUANTITY: the last two are regular expressions.
worst() {
	[ -e "$work/simulation" ] || ngspice -b "$pictures/contrast.cir" >"$work/simulation" 2>&1
	awk -v circuit="$1" -v ladder="^($2)$" -v quantity="^($3)$" '
		$1 == circuit && $2 ~ ladder && $3 ~ quantity && (!count++ || $4 > most) { most = $4 }
		END { if (count) printf "%.1f", most; else print "missing" }' "$work/simulation"
}

# No module's data sheet allows a contrast above 59.
usable='error_at_[1-5]?[0-9]'

# at_most QUANTITY LIMIT
at_most() {
	local value

	value=$(worst follower '.*' "$1")
	awk -v value="$value" -v limit="$2" 'BEGIN { exit !(value ~ /^[0-9]/ && value <= limit) }' ||
		{ echo "$value is above $2" && false; }
}

manual_has_the_results() {
	local name circuit ladder row quantity

	for name in amplifier:follower direct:direct; do
		circuit=${name#*:}
		for ladder in 5 11 23.5; do
			row="${name%:*} $ladder"
			for quantity in "$usable" error_at_63 ripple_mv pin_ma idle_v; do
				row+=" $(worst "$circuit" ${ladder}k "$quantity")"
			done
			tr -s ' ' <"$manual/contrast.rst" | grep -xF "$row" ||
				{ echo "contrast.rst lacks: $row" && false; }
		done
	done
}

rm -rf "$work"
mkdir -p "$work/drawn"
# The Raspberry Pi's i2c-gpio overlay makes such a bus, with this alias.
make_pi4_tree '/ {
	soft: i2c-gpio { #address-cells = <1>; #size-cells = <0>; };
	aliases { i2c_gpio = &soft; };
};'

check "the pictures are what draw.py draws" pictures_are_current
for picture in "$pictures"/*.svg; do
	picture=$(basename "$picture" .svg)
	swapped=
	[ "$picture" != backpack ] || swapped=$'DEM 16226|15|LED A\nDEM 16226|16|LED K'
	check "$picture.svg: pin numbers" pins_are_numbered_right "$picture" "$swapped"
	check "$picture.svg: its page gives its config.txt lines" is_in_the_manual "$picture"
done

check "gpio.svg: wires" wired_to_gpios gpio DEM "5 V"
check "gpio-dem16227.svg: wires" wired_to_gpios gpio-dem16227 "Its backlight" "5 V, 270 Ω"
check "backpack.svg: wires" wired_to_backpack backpack DEM "LED +"
check "backpack-dem16227.svg: wires" wired_to_backpack backpack-dem16227 "Its backlight" \
	"LED +, 270 Ω"
check "dem16207.svg: wires" dem16207_is_wired
check "dem24253.svg: wires" dem24253_is_wired
check "dem24253.svg: the booster cannot reach 7 V" dem24253_is_limited
check "backlight.svg: wires" backlight_is_wired

check "text: header pins" text_numbers_the_header_right
check "text: the table of GPIO wires" table_matches_the_picture
check "text: every config.txt line loads" config_lines_load
check "text: the line for an audio HAT" leaves_i2s_alone

check "contrast: within half a step" at_most "$usable" 0.5
check "contrast: ripple below a step" at_most ripple_mv 25
check "contrast: the pin carries less than a Pi 4's 4 mA" at_most pin_ma 4
check "contrast: the idle pin stays below 3.3 V" at_most idle_v 3.3
check "contrast: the manual has the results" manual_has_the_results

run_checks
