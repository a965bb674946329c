#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# kernel.sh source|plain|debug: unpack or build a guest kernel unless it is cached.
set -euo pipefail
# shellcheck source=tests/tools/places.sh
. "$(dirname "$0")/../places.sh"

flavour=$1
out=$cache/kernel-$flavour
fragments=("$top/tests/tools/vm/plain.config")
[ "$flavour" != debug ] || fragments+=("$top/tests/tools/vm/debug.config")

is_cached() {
	[ "$(cat "$1/.stamp" 2>/dev/null)" = "$2" ]
}

kmake() {
	make -C "$kernel_source" O="$out" ARCH=arm64 CROSS_COMPILE=$cross "$@"
}

progress() {
	local line count=0

	while read -r line; do
		[[ $line == CC* ]] && ((++count % 100 == 0)) && echo "  $count files compiled"
	done
	return 0
}

mkdir -p "$cache"
exec 9>"$cache/source.lock"
flock 9

stamp=$(stat -c '%s %Y' "$kernel_tarball")
if ! is_cached "$kernel_source" "$stamp"; then
	echo "Unpacking $kernel_tarball into $cache"
	rm -rf "$kernel_source" "$cache"/kernel-*
	mkdir "$kernel_source"
	tar -C "$kernel_source" --strip-components=1 -I 'xz -T0' -xf "$kernel_tarball"
	echo "$stamp" >"$kernel_source/.stamp"
fi
[ "$flavour" != source ] || exit 0

exec 9>"$cache/$flavour.lock"
flock 9

stamp=$(grep -h CONFIG_ "${fragments[@]}" | sha256sum)
is_cached "$out" "$stamp" && exit 0

echo "Building the $flavour guest kernel in $out (once; under 1000 files)"
mkdir -p "$out"
kmake tinyconfig >"$out/build.log"
(cd "$out" && "$kernel_source/scripts/kconfig/merge_config.sh" -m .config "${fragments[@]}") \
	>>"$out/build.log"
kmake olddefconfig >>"$out/build.log"
if grep -h ^CONFIG_ "${fragments[@]}" | grep -vxFf "$out/.config"; then
	die "the kernel's configuration refused the options above"
fi

kmake -j"$(nproc)" Image modules | tee -a "$out/build.log" | progress
echo "$stamp" >"$out/.stamp"
