# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# The overlays on the Raspberry Pi trees of Debian's kernel source.

# shellcheck source=tests/tools/vm/guest.sh
. "$(dirname "${BASH_SOURCE[0]}")/vm/guest.sh"

trees=$build/trees
merged=$trees/merged.dtb
overlays_1_0=$build/overlays-1.0

prepare_trees() {
	need "linux-source-6.12:$kernel_tarball" xz-utils:xz gcc:gcc libc6-dev:/usr/include/stdio.h \
		device-tree-compiler:dtc
	"$top/tests/tools/vm/kernel.sh" source
	make -s -C "$top" overlays
	make_programs dtparam
	mkdir -p "$trees"
}

preprocess() {
	cpp -nostdinc -undef -x assembler-with-cpp -D__DTS__ \
		-I "$kernel_source/scripts/dtc/include-prefixes" "$1"
}

# make_tree BOARD [MORE SOURCE]
make_tree() {
	{
		preprocess "$kernel_source/arch/arm/boot/dts/broadcom/$1.dts"
		echo "${2:-}"
	} | dtc -q -@ -o "$trees/$1.dtb"
}

# merge BOARD LINE...
merge() {
	local line

	cp "$trees/$1.dtb" "$merged"
	for line in "${@:2}"; do
		apply_overlay "$merged" "$line"
	done
}

# make_pi4_tree [MORE SOURCE]: the Pi 4, with the aliases that Raspberry Pi OS gives its buses
# shellcheck disable=SC2120
make_pi4_tree() {
	make_tree bcm2711-rpi-4-b '/ {
		i2c2: i2c-spare { #address-cells = <1>; #size-cells = <0>; };
		aliases {
			i2c0 = &i2c0; i2c1 = &i2c1; i2c2 = &i2c2; i2c3 = &i2c3;
			i2c4 = &i2c4; i2c5 = &i2c5; i2c6 = &i2c6;
		};
	};
	&pwm { status = "disabled"; };'"${1:-}"
}

# Every overlay that is shipped
overlay_names() {
	basename -s .dts "$top"/dts/*.dts
}

# make_overlays_1_0: release 1.0's overlays, in the folder $overlays_1_0.
make_overlays_1_0() {
	local source

	mkdir -p "$overlays_1_0"
	for source in "$top"/tests/data/overlays-1.0/*.dts; do
		dtc -q -o "$overlays_1_0/$(basename "$source" .dts).dtbo" "$source"
	done
}

# Gives each overlay of a row in the table of parameters a row of its own: LINE|NODE|PROPERTY|VALUE
expand_rows() {
	local names parameters rest module

	grep -v '^#' | while IFS='|' read -r names parameters rest; do
		names=${names/all/gpio i2c backpack}
		names=${names/gpio/dem16226 dem16227 dem40271}
		names=${names/i2c/dem16207 dem24253}
		for module in ${names/backpack/dem16226-i2c dem16227-i2c dem40271-i2c}; do
			echo "$module${parameters:+,$parameters}|${rest//@module/$module}"
		done
	done
}

parameter_table() {
	expand_rows <"$top/tests/data/overlay-parameters"
}

parameter_table_1_0() {
	sed '/^# Since 1.1/,$d' "$top/tests/data/overlay-parameters" | expand_rows | grep -v '^dem[0-9]*-i2c'
}
