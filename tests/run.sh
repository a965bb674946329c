#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# run.sh [SUITE|lint|all]...: run scripts in tests/suites, and count their "ok" and "not ok".
set -uo pipefail
# shellcheck source=tests/lib.sh
. "$(dirname "$0")/lib.sh"

usual=(overlays kunit timed boot manual debug stress)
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

mkdir -p "$build/logs"
logs=()

for name in "${suites[@]}"; do
	log=$build/logs/$name.log
	logs+=("$log")
	start=$SECONDS

	echo "== $name"
	"$top/tests/suites/$name.sh" 2>&1 </dev/null | tee "$log"
	status=$?

	if ! grep -q '^not ok - ' "$log" && { [ $status != 0 ] || ! grep -q '^ok - ' "$log"; }; then
		echo "not ok - $name ended early or ran no test (status $status)" | tee -a "$log"
	fi
	echo "== $name took $((SECONDS - start)) s"
done

count() {
	cat "${logs[@]}" | grep -ac "$1"
}

skipped=$(count '^ok - .*# SKIP')
failed=$(count '^not ok - ')

grep -ah -e '^not ok - ' -e '^ok - .*# SKIP' "${logs[@]}"
[ "$skipped" = 0 ] || echo "Skipped: $skipped"
echo "$(($(count '^ok - ') - skipped)) passed, $failed failed"
[ "$failed" = 0 ]
