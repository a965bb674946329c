#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The manual builds without a warning, and the README lists all of it.
set -euo pipefail
# shellcheck source=tests/tools/places.sh
. "$(dirname "$0")/../tools/places.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

is_listed() {
	local page

	for page in "$top"/Documentation/*.rst; do
		[[ $page == */index.rst ]] || contains "$(cat "$top/README.md")" "(${page#"$top"/})"
	done
}

check "make docs" make -C "$top" docs
check "the README links to every page" is_listed

run_checks
