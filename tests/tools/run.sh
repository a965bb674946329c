#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# run.sh [SUITE|lint|all]...: run suites, and hold each to the plan of its KTAP output.
# A suite is a script in tests/host, tests/kunit or tests/system.
set -uo pipefail
# shellcheck source=tests/tools/lib.sh
. "$(dirname "$0")/lib.sh"

usual=(debug overlays kunit timed boot manual stress)
lint=(style builds bindings sphinx)
extra=(install)
suites=()

script_of() {
	find "$top"/tests/{host,kunit,system} -maxdepth 1 -name "$1.sh" | grep .
}

for name in "${@:-usual}"; do
	case $name in
	usual) suites+=("${usual[@]}") ;;
	lint) suites+=("${lint[@]}") ;;
	all) suites+=("${lint[@]}" "${usual[@]}" "${extra[@]}") ;;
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

mkdir -p "$build/logs"
results=()

for name in "${suites[@]}"; do
	results+=("$build/logs/$name.verdicts")
	echo "FAILED $name: did not finish" >"${results[-1]}"
	: >"$build/logs/$name.log"

	if [ "$name" != debug ]; then
		run_suite "$name"
		continue
	fi

	# It is long, in virtual time and on one core. Once it has booted, it needs no more files.
	run_suite "$name" &
	while [ -n "$(jobs -r)" ] && ! grep -aq '^KTAP' "$build/logs/$name.log"; do
		sleep 1
	done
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
