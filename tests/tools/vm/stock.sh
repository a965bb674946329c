#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# Fetch this Debian release's Linux 6.12 for arm64 unless it is cached, and lay it out in
# $cache/kernel-stock like the kernels that kernel.sh builds.
set -euo pipefail
# shellcheck source=tests/tools/places.sh
. "$(dirname "$0")/../places.sh"
# shellcheck source=tests/tools/headers.sh
. "$top/tests/tools/headers.sh"

stock=$cache/stock-$codename
kernel=$stock/build
# The drivers that the overlays rely on. Debian leaves out a fourth, pwm-gpio.
drivers=(video/backlight/gpio_backlight video/backlight/pwm_bl regulator/fixed)

# Two small parts are all that is needed of the source, which is 1.5 GB when unpacked.
unpack_source_parts() {
	mkdir -p "$1"
	tar -C "$1" --strip-components=1 -I 'xz -T0' -xf "$kernel_tarball" --wildcards \
		'*/scripts/dtc/libfdt' '*/drivers/pwm/pwm-gpio.c'
}

add_image() {
	local image=$stock/image release modules driver

	release=$(basename "$(realpath "$kernel")")
	release=${release#linux-headers-}
	unpack_packages arm64 "$image" "linux-image-$release"
	modules=$(find "$image" -type d -path "*/lib/modules/$release")

	mkdir -p "$kernel"/{arch/arm64/boot,drivers,lib}
	mv "$image/boot/vmlinuz-$release" "$kernel/arch/arm64/boot/Image"
	mv "$modules"/modules.{order,builtin,builtin.modinfo} "$kernel"
	for driver in "${drivers[@]}"; do
		xz -dc "$modules/kernel/drivers/$driver.ko.xz" >"$kernel/drivers/${driver##*/}.ko"
	done
	echo "$release" >"$kernel/include/config/kernel.release"
	rm -r "$image"
}

add_pwm_gpio() {
	local folder=$kernel/source-parts/drivers/pwm

	echo 'obj-m += pwm-gpio.o' >"$folder/Kbuild"
	make -s -C "$kernel" M="$folder" CONFIG_DEBUG_INFO_BTF_MODULES= modules
	mv "$folder/pwm-gpio.ko" "$kernel/drivers"
}

mkdir -p "$cache"
exec 9>"$cache/stock.lock"
flock 9

if [ ! -e "$kernel/preload" ]; then
	headers=linux-headers-arm64
	! is_debian_12 || headers=linux-headers-6.12-arm64

	echo "Fetching Debian's kernel into $stock (once)" >&2
	unpack_source_parts "$stock-source" &
	fetch_headers arm64 $headers "$stock"
	# With this file there, each module would need pahole for its type information.
	rm -f "$kernel/vmlinux"
	add_image
	wait $!
	mv "$stock-source" "$kernel/source-parts"
	add_pwm_gpio
	basename -s .ko "$kernel"/drivers/*.ko >"$kernel/preload"
fi

[ "$cache/kernel-stock" -ef "$kernel" ] || ln -sfn "$kernel" "$cache/kernel-stock"
