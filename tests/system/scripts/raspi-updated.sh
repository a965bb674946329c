# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# In an emulated Raspberry Pi just after rpi-update: a new kernel, with no headers and no driver.

scene updated
doctor

scene no display
doctor --test
