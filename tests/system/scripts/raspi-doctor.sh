# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=dash
# In an emulated Raspberry Pi that starts healthy: each fault in turn, and demlcd-doctor --test.
# The DEM 16207 is behind an I2C switch of which the kernel knows nothing, so it can be unplugged.

release=$(uname -r)
modules=/lib/modules/$release
boot=/boot/firmware
version=$(basename /usr/src/demlcd-*)
version=${version#demlcd-}

plug() {
	i2cset -y 1 0x70 "$1"
}

as() {
	su "$1" -c 'demlcd-doctor 2>&1; echo "exit status $?"'
}

# All that a program can see of the displays and of the boot partition
snapshot() {
	cat /dev/lcd* /sys/class/misc/lcd*/contrast /sys/class/misc/lcd*/encoding \
		/sys/class/backlight/*/brightness $boot/config.txt
}

# start_test: in the background, with its input and output on descriptors 3 and 4.
# The shell has it ignore SIGINT, until it sets a handler of its own.
start_test() {
	rm -f /tmp/in /tmp/out
	mkfifo /tmp/in /tmp/out
	demlcd-doctor --test "$lcd" </tmp/in >/tmp/out 2>&1 &
	tester=$!
	exec 3>/tmp/in 4</tmp/out
}

read_until() {
	while IFS= read -r line <&4; do
		echo "$line"
		case $line in *"$1"*) return ;; esac
	done
	return 1
}

end_test() {
	cat <&4
	wait $tester && echo "exit status 0" || echo "exit status $?"
	echo "encoding $(cat "$settings/encoding")"
	printf '!' >"$lcd"
	look
}

write_text() {
	printf '\fCaf\351 21\260C\nopen\033[2;3H' >"$lcd"
}

modprobe -a i2c-bcm2835 i2c-dev
plug 1
load_drivers
lcd=/dev/$(display parallel)
settings=/sys/class/misc/${lcd#/dev/}

scene unknown to DKMS
mv "$modules/updates" /tmp/built
depmod
doctor

scene added to DKMS
dkms add "demlcd/$version" >/tmp/dkms.log 2>&1 || cat /tmp/dkms.log
doctor --before-reboot

# The host has done the compiling.
scene healthy
mkdir -p "/var/lib/dkms/demlcd/$version/$release/$(uname -m)"
mv /tmp/built "/var/lib/dkms/demlcd/$version/$release/$(uname -m)/module"
dkms install "demlcd/$version" >/tmp/dkms.log 2>&1 || cat /tmp/dkms.log
snapshot >/tmp/before
doctor
snapshot | cmp - /tmp/before && echo "nothing changed"

scene healthy without root
as pi

scene not in the group
as other

scene in the group since this session began
su other -c 'touch /tmp/began; until [ -e /tmp/joined ]; do sleep 1; done
	demlcd-doctor 2>&1; echo "exit status $?"' &
until [ -e /tmp/began ]; do sleep 1; done
sed -i '/^video/s/$/,other/' /etc/group
touch /tmp/joined
wait

scene broken system
mv "$modules/build" /tmp
mkdir -p "/lib/modules/99.0-${release##*-}/kernel"
chown root:root "$lcd"
echo 0 >/sys/class/backlight/lcd-backlight@12/brightness
echo stale >>$boot/overlays/dem40271.dtbo
rm $boot/overlays/dem16227.dtbo
doctor
mv /tmp/build "$modules"
rm -r /lib/modules/99.0-*
chgrp video "$lcd"
echo 1 >/sys/class/backlight/lcd-backlight@12/brightness
cp /usr/share/demlcd/overlays/*.dtbo $boot/overlays

scene broken config.txt
cp $boot/config.txt /tmp
{
	echo dtparam=audio=on
	echo dtoverlay=dem16266
	echo dtoverlay=dem24253,backlight=off,contrst=3,addr=x
	echo "dtparam=greeting=$(seq -s . 40)"
	echo dtoverlay=dem16207,i2c5
	echo dtoverlay=dem40271
} >>$boot/config.txt
doctor

scene clashes ahead
printf '%s\n' dtoverlay=dem16226,pin_pwm=13,pin_rw=2 dtoverlay=pwm >$boot/config.txt
doctor --before-reboot

scene another board
printf '%s\n' '[pi4]' dtoverlay=dem16226 >$boot/config.txt
doctor --before-reboot

scene os_prefix
{ echo os_prefix=current/ && cat /tmp/config.txt; } >$boot/config.txt
mkdir -p $boot/current/overlays
touch $boot/current/overlays/README
doctor --before-reboot
cp /tmp/config.txt $boot

scene unplugged
plug 0
echo Hello >"/dev/$(display i2c)" || true
doctor

scene plugged in again
plug 1
until dmesg | grep -q 'display is back'; do sleep 1; done
doctor

echo latin1 >"$settings/encoding"
echo 23 >"$settings/contrast"

scene before the test
write_text
printf '!' >"$lcd"
look
write_text

scene test of the lines
start_test
read_until 'Press Enter'
look

scene test of the ROM
echo >&3
read_until 'Press Enter'
look

scene test of the contrast
echo >&3
end_test

scene interrupted
write_text
start_test
printf '\n\n' >&3
read_until 'Contrast 35'
kill -INT $tester
end_test

scene test of the DEM 16207
echo Hello >"/dev/$(display i2c)"
printf '\n\n' | su pi -c "demlcd-doctor --test /dev/$(display i2c)" 2>&1 || echo "exit status $?"
look
