#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# packages.sh [--list] SUITE...: install the packages of all these suites in one go, so that sudo
# asks for a password at the start and not in the middle of a long run. --list only names them.
set -euo pipefail
# shellcheck source=tests/tools/vm/guest.sh
. "$(dirname "$0")/vm/guest.sh"

# needs_of FILE: the arguments of each "need" in a script, and in the files that it sources.
needs_of() {
	local sourced

	sed -e ':join' -e '/\\$/ { N; s/\\\n//; b join }' "$1" | sed -n 's/^[[:space:]]*need //p'
	sed -n 's/^# shellcheck source=//p' "$1" | while read -r sourced; do
		needs_of "$top/$sourced"
	done
}

action=need
if [ "${1:-}" = --list ]; then
	action=list
	shift
fi

list() {
	printf '%s\n' "${@%%:*}" | sort -u
}

pairs=()
for suite; do
	for script in "$top"/tests/{host,kunit,system}/"$suite.sh"; do
		[ -e "$script" ] || continue
		# A proof may use a variable of the suite's own, which is empty here.
		set +u
		eval "pairs+=($(needs_of "$script"))"
		set -u
	done
done

mapfile -t pairs < <(printf '%s\n' "${pairs[@]}" | grep . | sort -u)
[ ${#pairs[@]} = 0 ] || $action "${pairs[@]}"
