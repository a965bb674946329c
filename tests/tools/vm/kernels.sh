# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash disable=SC2034
# The kernels of a guest. "plain" and "debug" are built here, and "stock" is Debian's Linux 6.12.

# shellcheck source=tests/tools/debian.sh
. "$(dirname "${BASH_SOURCE[0]}")/../debian.sh"

stock=$debian/stock-$codename

kernel_options() {
	grep -h CONFIG_ "$top/tests/tools/vm/plain.config"
	if [ "$flavour" = debug ]; then
		grep -h CONFIG_ "$top/tests/tools/vm/debug.config"
	else
		# The first "make test" waits for this kernel, and has no use for these.
		printf '# CONFIG_%s is not set\n' GPIO_CDEV {LEGACY,UNIX98}_PTYS {,RTC_}NVMEM \
			PROC_PAGE_MONITOR RD_{BZIP2,GZIP,LZ4,LZMA,LZO,XZ,ZSTD}
	fi
}

build_kernel() {
	local kmake=(make -C "$kernel_source" O="$1" ARCH=arm64 CROSS_COMPILE="$cross" -j"$(nproc)")

	echo "Building the $flavour guest kernel in $1 (once; under 1000 files)"
	kernel_options >"$1/options"
	{
		"${kmake[@]}" tinyconfig
		(cd "$1" && "$kernel_source/scripts/kconfig/merge_config.sh" -m .config options)
		"${kmake[@]}" olddefconfig
	} >"$1/build.log"
	if grep ^CONFIG_ "$1/options" | grep -vxFf "$1/.config"; then
		die "the kernel's configuration refused the options above"
	fi

	"${kmake[@]}" Image modules | tee -a "$1/build.log" | while read -r line; do
		[[ $line != CC* ]] || ((++compiled % 100)) || echo "  $compiled files compiled"
	done
}

# get_kernel FLAVOUR: sets $kernel, which is the folder to build against, $image and $release.
get_kernel() {
	local compiled=0 series=

	flavour=$1
	if [ "$flavour" = stock ]; then
		[ "$codename" != bookworm ] || series=6.12-
		get_source &
		cached "$stock" unpack_kernel "$codename" arm64 "${series}arm64"
		wait $!
		release=$(cat "$stock/release")
		kernel=$(realpath "$stock/build") image=$stock/boot/vmlinuz-$release
	else
		get_source
		kernel=$cache/kernel-$flavour-$(kernel_options | cat - "$kernel_source.made-by" | cksum | tr -d ' ')
		image=$kernel/arch/arm64/boot/Image
		cached "$kernel" build_kernel
		release=$(cat "$kernel/include/config/kernel.release")
	fi
}
