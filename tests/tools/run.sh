#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# run.sh [SUITE|lint|all]...: run scripts in tests/suites, and count their "ok" and "not ok".
set -uo pipefail
# shellcheck source=tests/lib.sh
. "$(dirname "$0")/lib.sh"

usual=(debug overlays kunit timed boot manual stress)
lint=(style builds bindings sphinx)
suites=()

for name in "${@:-usual}"; do
	case $name in
	usual) suites+=("${usual[@]}") ;;
	lint) suites+=("${lint[@]}") ;;
	all) suites+=("${lint[@]}" "${usual[@]}" install) ;;
	*)
		[ -x "$top/tests/suites/$name.sh" ] ||
			die "no suite \"$name\"; there are: ${usual[*]} ${lint[*]} install lint all"
		suites+=("$name")
		;;
	esac
done

run_suite() {
	local log=$build/logs/$1.log start=$SECONDS status

	echo "== $1"
	"$top/tests/suites/$1.sh" 2>&1 </dev/null | tee "$log"
	status=$?

	if ! grep -aq '^not ok - ' "$log" && { [ $status != 0 ] || ! grep -aq '^ok - ' "$log"; }; then
		echo "not ok - $1 ended early or ran no test (status $status)" | tee -a "$log"
	fi
	echo "== $1 took $((SECONDS - start)) s"
}

mkdir -p "$build/logs"
logs=()

for name in "${suites[@]}"; do
	logs+=("$build/logs/$name.log")
	: >"${logs[-1]}"

	if [ "$name" != debug ]; then
		run_suite "$name"
		continue
	fi

	# It is long, in virtual time and on one core. Once it has booted, it needs no more files.
	run_suite "$name" &
	while [ -n "$(jobs -r)" ] && ! grep -aq 'ok - ' "${logs[-1]}"; do
		sleep 1
	done
done
wait

count() {
	cat "${logs[@]}" | grep -ac "$1"
}

skipped=$(count '^ok - .*# SKIP')
failed=$(count '^not ok - ')

grep -ah -e '^not ok - ' -e '^ok - .*# SKIP' "${logs[@]}"
[ "$skipped" = 0 ] || echo "Skipped: $skipped"
echo "$(($(count '^ok - ') - skipped)) passed, $failed failed"
[ "$failed" = 0 ]
