#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# The driver's character tables, against Unicode's database and real names in four languages.
set -euo pipefail
# shellcheck source=tests/tools/places.sh
. "$(dirname "$0")/../tools/places.sh"
# shellcheck source=tests/tools/check.sh
. "$top/tests/tools/check.sh"

show=$build/programs/show

# names LANGUAGE CHIP: the figures are wanted even if the check passes.
names() {
	python3 "$top/tests/host/names.py" "$show" "$1" "$2" | sed "s/^/# $1, $2: /" >&3
}

exec 3>&1
step make_programs show
check "tables agree with Python's unicodedata" python3 "$top/tests/host/unicode-tables.py" "$show"
for language in ru_RU uk_UA bg_BG el_GR; do
	for chip in st7066u st7032 rw1062; do
		check "names in $language, $chip" names $language $chip
	done
done

run_checks
