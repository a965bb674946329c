# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
# Building a guest and booting it.

# shellcheck source=tests/tools/places.sh
. "$(dirname "${BASH_SOURCE[0]}")/../places.sh"

guest_packages=("linux-source-6.12:$kernel_tarball" qemu-system-arm:qemu-system-aarch64
	"gcc-aarch64-linux-gnu:${cross}gcc" libc6-dev-arm64-cross:/usr/aarch64-linux-gnu/include
	gcc:gcc libc6-dev:/usr/include/stdio.h device-tree-compiler:dtc cpio:cpio kmod:depmod
	xz-utils:xz)
vm_packages=("${guest_packages[@]}" flex:flex bison:bison bc:bc)
busybox=${BUSYBOX:-$cache/busybox/bin/busybox}
machine=(qemu-system-aarch64 -cpu cortex-a72 -m 1024 -nic none -display none -monitor none)
stop_on_faults="panic=-1 oops=panic panic_on_warn=1 kasan.fault=panic"

# build_modules FLAVOUR demlcd|DIRECTORY: the driver, or the modules of a test directory.
build_modules() {
	local tree=$build/$1/modules/${2##*/}

	link_sources "$tree"
	make -s -C "$cache/kernel-$1" M="$tree/${2#demlcd}" ARCH=arm64 CROSS_COMPILE=$cross \
		CONFIG_DEBUG_INFO_BTF_MODULES= -j"$(nproc)" modules
}

fetch_busybox() {
	[ ! -e "$busybox" ] || return 0
	command -v apt-get >/dev/null || die "please set BUSYBOX to a static busybox for arm64"

	foreign_apt arm64 apt-get update
	unpack_packages arm64 "$cache/busybox" busybox-static
	[ -e "$busybox" ] || ln -s usr/bin "$cache/busybox/bin"
}

pack() {
	(cd "$1" && find . | cpio --quiet -o -H newc -R 0:0)
}

# prepare_guest FLAVOUR [PROGRAM...]: leaves its files in $root, for more to be added.
# The flavours "plain" and "debug" are built here, and "stock" is Debian's own kernel.
prepare_guest() {
	local kernel=$cache/kernel-$1 release
	flavour=$1
	shift

	if [ "$flavour" = stock ]; then
		local kernel_source=$kernel/source-parts

		need "${guest_packages[@]}"
		"$top/tests/tools/vm/stock.sh"
	else
		need "${vm_packages[@]}"
		"$top/tests/tools/vm/kernel.sh" "$flavour"
	fi
	fetch_busybox

	echo "Building the driver, the emulator and the guest's programs" >&2
	make -s -C "$top" overlays
	make_programs dtparam panel "$@"
	build_modules "$flavour" demlcd
	build_modules "$flavour" tests/emulator
	[ "$flavour" != debug ] || build_modules debug tests/tools/screen

	root=$build/$flavour/root
	release=$(cat "$kernel/include/config/kernel.release")
	module_dir=$root/lib/modules/$release
	rm -rf "$root"
	mkdir -p "$root"/{bin,dev,proc,sys,tmp,overlays} "$module_dir"
	cp "$top/tests/tools/vm/init" "$root"
	cp "$busybox" "$top/tests/tools/vm/find-leaks" "$build/programs/panel" "${@/#/$build/programs/}" \
		"$root/bin"
	cp "$kernel"/modules.{order,builtin,builtin.modinfo} "$module_dir"
	find "$build/$flavour/modules" "$kernel"/{drivers,lib} -name '*.ko' \
		-exec cp -t "$module_dir" {} +
	if [ "$flavour" = stock ]; then
		cp "$kernel/preload" "$root"
		"${cross}strip" --strip-debug "$module_dir"/*.ko
	fi
	depmod -b "$root" "$release"
}

# Overlays that programs in the guest load, with the tests' own parameters added.
add_test_overlays() {
	local module

	for module in "${modules[@]}" "${backpacks[@]}"; do
		sed "\\|^/plugin/;|r $top/tests/system/extras.dtsi" "$top/dts/$module.dts" |
			dtc -q -i "$top/dts" -o "$root/overlays/$module.dtbo"
	done
	dtc -q -o "$root/overlays/hd44780.dtbo" "$top/tests/system/hd44780.dts"
}

# apply_overlay DTB LINE: LINE as after "dtoverlay=" in config.txt.
apply_overlay() {
	if [[ $2 == *,* ]]; then
		"$build/programs/dtparam" "${overlay_dir:-$top}" "$2" >"$1.dtbo"
	else
		cp "${overlay_dir:-$top}/$2.dtbo" "$1.dtbo"
	fi
	fdtoverlay -i "$1" -o "$1" "$1.dtbo"
}

# make_board DTB CPUS [LINE...]: without overlays, the buses are enabled for use at run time.
make_board() {
	local dtb=$1 cpus=$2 line
	shift 2

	"${machine[@]}" -smp "$cpus" -M "virt,dumpdtb=$dtb" 2>/dev/null
	{
		dtc -q -I dtb -O dts "$dtb"
		cat "$top/tests/tools/vm/board.dtsi"
		# The emulator has no pin multiplexer, for which Debian's kernel would wait.
		echo '&gpio { pinctrl-use-default; };'
		[ $# -gt 0 ] || printf '&%s { status = "okay"; };\n' pwm i2c1 i2c3 i2c4
	} | dtc -q -@ -o "$dtb.new"
	mv "$dtb.new" "$dtb"

	for line; do
		apply_overlay "$dtb" "$line"
	done
}

# boot CLOCK CPUS SECONDS SCRIPT [LINE...]: run SCRIPT in the guest last prepared.
# CLOCK is "real", or N for virtual time in which an instruction takes 2^N ns.
boot() {
	local clock=() cpus=$2 seconds=$3 script=$4 work status=0
	[ "$1" = real ] || clock=(-icount "shift=$1,sleep=off" -rtc clock=vm)
	shift 4

	work=$(mktemp -d "$build/boot.XXXXXX")
	mkdir -p "$work/files/job"
	printf '%s\n' "$script" >"$work/files/job/script"
	printf '%s\n' "$@" | sed '/^$/d' >"$work/files/job/overlays"
	{ pack "$root" && pack "$work/files"; } >"$work/initramfs"
	make_board "$work/board.dtb" "$cpus" "$@"

	timeout --foreground "$seconds" "${machine[@]}" -M virt -smp "$cpus" "${clock[@]}" -no-reboot \
		-chardev "stdio,id=console,signal=${signals:-on}" -serial chardev:console \
		-kernel "$cache/kernel-$flavour/arch/arm64/boot/Image" -dtb "$work/board.dtb" \
		-initrd "$work/initramfs" \
		-append "loglevel=${loglevel:-3} printk.time=0 $stop_on_faults" || status=$?

	rm -rf "$work"
	[ $status != 124 ] || echo "the guest ran out of its $seconds seconds" >&2
	return $status
}

# run_guest, with the arguments of boot: succeeds only if the script did.
run_guest() {
	boot "$@" </dev/null | {
		local line status=1

		while IFS= read -r line; do
			line=${line%$'\r'}
			case $line in
			"guest exit status "*) status=${line##* } ;;
			"reboot: Power down") ;;
			*) printf '%s\n' "$line" ;;
			esac
		done
		exit "$status"
	}
}

# system_tests FLAVOUR CLOCK CPUS GROUP: only those with $ONLY in their name.
system_tests() {
	prepare_guest "$1" system-test
	add_test_overlays
	cp -r "$top/tests/data" "$root"
	run_guest "$2" "$3" 1800 "system-test $4 '${ONLY:-}'"
}

# script_tests CLOCK CPUS SCRIPT LINE: SCRIPT is one of tests/system/scripts.
script_tests() {
	cp -r "$top/tests/system/scripts" "$root"
	printf '%s' "${ONLY:-}" >"$root/only"
	run_guest "$1" "$2" 600 ". /scripts/$3" "$4"
}
