# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# In an emulated Raspberry Pi whose device tree is full of faults, and whose 32-bit
# programs run on a 64-bit kernel. Like the real thing, it has no headers for that.

rm -r /lib/modules/*/build

scene no modules loaded
doctor

scene no bus
modprobe demlcd_i2c
doctor

scene no backlight driver
modprobe -a i2c-bcm2835 pwm-bcm2835 demlcd_gpio
doctor

scene started
load_drivers
echo Hello >"/dev/$(display polled)"
doctor

scene started, without root
su pi -c demlcd-doctor 2>&1 || echo "exit status $?"
