#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# run-suites.sh [SUITE|lint|all]...: run suites, and hold each to the plan of its KTAP output.
# A suite is a script in tests/host, tests/kunit or tests/system.
set -uo pipefail
# shellcheck source=tests/tools/places.sh
. "$(dirname "$0")/places.sh"

usual=(check doctor debug overlays kunit timed boot manual stress)
lint=(style builds bindings docs)
extra=(coverage languages terminal circuits service legacy programs setup packaging install raspi)
suites=()

script_of() {
	find "$top"/tests/{host,kunit,system} -maxdepth 1 -name "$1.sh" | grep .
}

for name in "${@:-usual}"; do
	case $name in
	usual) suites+=("${usual[@]}") ;;
	lint) suites+=("${lint[@]}") ;;
	all) suites+=("${usual[@]}" "${lint[@]}" "${extra[@]}") ;;
	*)
		script_of "$name" >/dev/null ||
			die "no suite \"$name\"; there are: ${usual[*]} ${lint[*]} ${extra[*]} lint all"
		suites+=("$name")
		;;
	esac
done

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
	local log=$build/logs/$1.log start=$SECONDS status

	echo "== $1"
	"$(script_of "$1")" 2>&1 </dev/null | tee "$log"
	status=$?

	verdicts "$1" $status <"$log" >"${log%.log}.verdicts"
	echo "== $1 took $((SECONDS - start)) s"
}

# These two take minutes on one core, so they run beside the others.
is_long() {
	[ "$1" = debug ] || [ "$1" = raspi ]
}

run_long_suites() {
	local name

	for name in "${suites[@]}"; do
		! is_long "$name" || run_suite "$name"
	done
}

"$top/tests/tools/packages.sh" "${suites[@]}" || exit
mkdir -p "$build/logs"
results=()

for name in "${suites[@]}"; do
	results+=("$build/logs/$name.verdicts")
	echo "FAILED $name: did not finish" >"${results[-1]}"
	: >"$build/logs/$name.log"
done

for name in "${suites[@]}"; do
	if ! is_long "$name"; then
		run_suite "$name"
	elif [ -z "${long_job:-}" ]; then
		run_long_suites &
		long_job=$!
		# Until it has booted, "debug" needs files that other suites replace.
		while kill -0 $long_job 2>/dev/null && ! grep -aq '^KTAP' "$build/logs/$name.log"; do
			sleep 1
		done
	fi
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
