#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# What each overlay parameter does to the tree.
set -euo pipefail
# shellcheck source=tests/tools/trees.sh
. "$(dirname "$0")/../tools/trees.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

path_of() {
	local first=${1%%/*}

	case $first in
	@lcd)
		if fdtget -l "$merged" / | grep -q ^auxdisplay; then
			echo /auxdisplay
		else
			path_of @i2c1/lcd
		fi
		;;
	@*) echo "$(fdtget "$merged" /__symbols__ "${first#@}")${1#"$first"}" ;;
	*) echo "$1" ;;
	esac
}

# has NODE PROPERTY VALUE
has() {
	local word node expected=()

	for word in $3; do
		[[ $word != \&* ]] || word=$(fdtget "$merged" "$(path_of "${word#&}")" phandle)
		expected+=("$word")
	done

	node=$(path_of "$1")
	fdtget -p "$merged" "$node" >/dev/null
	same "$(fdtget -d - "$merged" "$node" "$2")" "${expected[*]}"
}

gives() {
	merge bcm2711-rpi-4-b "$1"
	has "${@:2}"
}

fits() {
	local module

	make_tree "$1"
	for module in "${modules[@]}"; do
		merge "$1" "$module"
		has @lcd compatible "display-elektronik,$module"
	done
}

all_parameters_are_covered() {
	local table names name

	table=$(parameter_table)
	names=$(fdtget -p "$top/$1.dtbo" /__overrides__)
	for name in $names; do
		grep -qE "^$1(,[^|]*)?,${name}[,=|]" <<<"$table" || { echo "$name has no test" && false; }
		contains "$(cat "$top/Documentation/overlays.rst")" "\`\`$name"
	done
}

prepare_trees

for board in "$kernel_source"/arch/arm/boot/dts/broadcom/bcm2*-rpi-*.dts; do
	board=$(basename "$board" .dts)
	check "all five fit $board" fits "$board"
done

step make_pi4_tree
while IFS='|' read -r line node property value; do
	check "$line: $node $property" gives "$line" "$node" "$property" "$value"
done < <(parameter_table)

for module in "${modules[@]}"; do
	check "$module: every parameter is tested and documented" all_parameters_are_covered "$module"
done

run_checks
