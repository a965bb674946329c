# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# The overlays on the Raspberry Pi trees of Debian's kernel source.

# shellcheck source=tests/tools/vm/lib.sh
. "$(dirname "${BASH_SOURCE[0]}")/vm/lib.sh"

trees=$build/trees
merged=$trees/merged.dtb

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

# The Pi 4, with the aliases that Raspberry Pi OS gives its buses
make_pi4_tree() {
	make_tree bcm2711-rpi-4-b '/ {
		i2c2: i2c-spare { #address-cells = <1>; #size-cells = <0>; };
		aliases {
			i2c0 = &i2c0; i2c1 = &i2c1; i2c2 = &i2c2; i2c3 = &i2c3;
			i2c4 = &i2c4; i2c5 = &i2c5; i2c6 = &i2c6;
		};
	};
	&pwm { status = "disabled"; };'
}

# The table of parameters, with a row for each overlay: LINE|NODE|PROPERTY|VALUE
parameter_table() {
	local names parameters rest module

	grep -v '^#' "$top/tests/data/overlay-parameters" | while IFS='|' read -r names parameters rest; do
		names=${names/all/gpio i2c}
		names=${names/gpio/dem16226 dem16227 dem40271}
		for module in ${names/i2c/dem16207 dem24253}; do
			echo "$module${parameters:+,$parameters}|${rest//@module/$module}"
		done
	done
}
