# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# For suites that judge on the host.

# check NAME COMMAND...: one test. It fails with the first command that fails inside it.
check() {
	local name=$1 output status suite=${0##*/}
	shift

	set +e
	output=$(exec 2>&1; set -e; "$@")
	status=$?
	set -e

	if [ $status = 0 ]; then
		echo "ok - ${suite%.sh}/$name"
	else
		printf '# %s\n' "${output//$'\n'/$'\n'# }"
		echo "not ok - ${suite%.sh}/$name"
	fi
}

same() {
	[ "$1" = "$2" ] || { printf 'got:\n%s\nexpected:\n%s\n' "$1" "$2" && false; }
}

contains() {
	[[ $1 == *"$2"* ]] || { printf 'got:\n%s\nwhich lacks:\n%s\n' "$1" "$2" && false; }
}

# silent COMMAND...: for tools whose warnings leave the exit status at zero.
silent() {
	same "$("$@" 2>&1 || echo "exit status $?")" ""
}

# refuses MESSAGE COMMAND...
refuses() {
	local message=$1 output
	shift

	if output=$("$@" 2>&1); then
		echo "succeeded: $*"
		return 1
	fi
	contains "$output" "$message"
}
