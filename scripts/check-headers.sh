#!/bin/bash
# SPDX-License-Identifier: GPL-2.0
# check-headers.sh KDIR: fail, and name the package to install, unless modules build there.
set -euo pipefail
# shellcheck source=scripts/lib.sh
. "$(dirname "$0")/lib.sh"

[ ! -e "$1/Makefile" ] || exit 0

release=$(uname -r)
[ "$1" = "/lib/modules/$release/build" ] || die "there is no kernel to build against in $1"

case $release in
*+rpt-rpi-* | *-rpi*-rpi-*) package=linux-headers-rpi-${release##*-rpi-} ;;
*+) package=raspberrypi-kernel-headers ;;
*) package=linux-headers-$release ;;
esac

die "the headers of Linux $release are missing. Install them with:
    sudo apt install $package
If that brings a newer kernel, reboot before you try again."
