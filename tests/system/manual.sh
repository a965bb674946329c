#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The manual's recipes and examples, run as they stand.
set -euo pipefail
# shellcheck source=tests/tools/vm/guest.sh
. "$(dirname "$0")/../tools/vm/guest.sh"

# An example is a console block with lines of "$ command" and lines of "|row|". Each becomes a
# file in $1 that is named after its page and line. Blocks without rows are not run.
extract_examples() {
	mkdir -p "$1"
	awk -v folder="$1" '
		function finish() {
			if (has_rows)
				printf "%s", block >(folder "/" name)
			inside = has_rows = 0
			block = ""
		}
		{ indent = match($0, /[^ ]/) }
		FNR == 1 || (indent && indent <= inside) { finish() }
		/^ *\.\. code-block:: console/ {
			inside = indent
			name = FILENAME
			sub(/.*\//, "", name)
			name = sprintf("%s:%04d", name, FNR)
			next
		}
		inside && indent {
			block = block substr($0, indent) "\n"
			has_rows += /^ *\|.*\|$/
		}
		END { finish() }' "$top"/Documentation/*.rst
}

prepare_guest debug
cp -r "$top/tools/examples" "$top/Documentation/ABI/testing/sysfs-class-misc-demlcd" "$root"
extract_examples "$root/manual"
# Counted without the parser above, so that an example which it misses fails a test
cat "$top"/Documentation/*.rst | grep -A 1 -E '^ +\$ ' | grep -cE '^ +\|.*\|$' >"$root/results"
script_tests 2 2 manual.sh dem16226
