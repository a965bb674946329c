#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# run-suites.sh [SUITE|lint|all]...: run suites, and hold each to the plan of its KTAP output.
set -uo pipefail
# shellcheck source=tests/tools/places.sh
. "$(dirname "$0")/places.sh"

usual=(check timed doctor overlays kunit boot)
lint=(style builds bindings docs)
extra=(debug stress manual coverage languages terminal circuits service programs setup packaging
	installation raspi)
# These take minutes on one core, so they run beside the others.
long=(timed debug raspi)
suites=()

# is_among WORD WORD...
is_among() {
	[[ " ${*:2} " == *" $1 "* ]]
}

for name in "${@:-usual}"; do
	case $name in
	usual) suites+=("${usual[@]}") ;;
	lint) suites+=("${lint[@]}") ;;
	all) suites+=("${usual[@]}" "${lint[@]}" "${extra[@]}") ;;
	*)
		is_among "$name" "${usual[@]}" "${lint[@]}" "${extra[@]}" ||
			die "no suite \"$name\"; there are: ${usual[*]} ${lint[*]} ${extra[*]} lint all"
		suites+=("$name")
		;;
	esac
done

start() {
	case $1 in
	check) make_programs check && "$build/programs/check" ;;
	timed | debug | stress) "$top/tests/system/system-test.sh" "$1" ;;
	*) "$(find "$top"/tests/{host,kunit,system} -maxdepth 1 -name "$1.sh")" ;;
	esac
}

# verdicts SUITE STATUS: turn KTAP into lines that start with "passed" or "FAILED".
# A skipped test fails, and so does a suite that ends early or plans no test.
verdicts() {
	awk -v suite="$1" -v status="$2" -v only="${ONLY:-}" '
		/^1\.\.[0-9]+/ { planned += substr($0, 4); has_plan = 1 }
		/^(not )?ok [0-9]+/ {
			bad = /^not/ || /# SKIP/
			failed += bad
			ran++
			sub(/^(not )?ok [0-9]+ */, "")
			print (bad ? "FAILED " : "passed ") suite "/" $0
		}
		END {
			if (!has_plan || ran != planned || (!ran && only == "") || (status && !failed))
				printf "FAILED %s: ran %d of %d tests, exit status %d\n",
					suite, ran, planned, status
		}'
}

run_suite() {
	local log=$build/logs/$1.log began=$SECONDS status

	echo "== $1"
	start "$1" 2>&1 </dev/null | tee "$log"
	status=$?

	verdicts "$1" $status <"$log" >"${log%.log}.verdicts"
	echo "== $1 took $((SECONDS - began)) s"
}

if [ "${suites[*]}" = check ]; then
	need check
else
	need check demo test "${suites[@]}"
fi

mkdir -p "$build/logs"
results=()
for name in "${suites[@]}"; do
	results+=("$build/logs/$name.verdicts")
	echo "FAILED $name: did not finish" >"${results[-1]}"
done

for name in "${suites[@]}"; do
	! is_among "$name" "${long[@]}" || run_suite "$name"
done &
for name in "${suites[@]}"; do
	is_among "$name" "${long[@]}" || run_suite "$name"
done
wait

passed=$(cat "${results[@]}" | grep -ac ^passed)
failed=$(cat "${results[@]}" | grep -ac ^FAILED)
grep -ah ^FAILED "${results[@]}"

if [ $((passed + failed)) = 0 ]; then
	echo "FAILED: no test has \"${ONLY:-}\" in its name"
	failed=1
fi

echo "$passed passed, $failed failed"
[ "$failed" = 0 ]
