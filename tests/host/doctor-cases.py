# SPDX-License-Identifier: GPL-2.0
"""Faults, what the doctor must say of each, and the nearest set-up in which it finds nothing."""

import os
import re
import subprocess
import traceback

from doctor.config import Board
from doctor.devicetree import read_blob
from doctor.plan import Boot, Plan
from doctor_pi import OURS, OVERLAYS, WORK, compile_trees, examine, merged

PACK, GPIO, KMS = "dtoverlay=dem16226-i2c", "dtoverlay=dem16226", "dtoverlay=vc4-kms-v3d"
STOCK = f"dtparam=audio=on;{KMS};[pi5];dtoverlay=nospi10;[all]"
JACK = "snd_bcm2835.enable_headphones"
NO_ANSWER = "unbind; says 'error -EREMOTEIO: no acknowledge at 0x27'"
NO_DIMMER = """unbind; put sys/kernel/debug/devices_deferred 'lcd\t'; mkdir $device.pwm
    ln -s $PWD/sys/firmware/devicetree/base/pwm@12 $device.pwm/of_node"""
MOVED = "put boot/config.txt 'The file has moved to /boot/firmware/config.txt\n'"
NEW_DEVICE = """device=sys/bus/i2c/devices/7-0027; put $device/name dem16226-i2c
    put $device/misc/lcd/dev 1:3; ln -s /dev/null dev/lcd
    put sys/bus/i2c/drivers/demlcd_backpack ""; rm -r sys/firmware boot/firmware; """
OLD_KERNEL = """put proc/sys/kernel/osrelease 6.1.21-v7l+; mv lib/modules/* lib/modules/6.1.21-v7l+
    put var/lib/dkms/demlcd/kernel-6.1.21-v7l+-armv7l ""; """
PACKAGED = """put var/lib/dpkg/info/kernel.list '/lib/modules/6.1.21-v7l+\n'
    put var/lib/dpkg/status 'Package: kernel\nStatus: install ok installed\nVersion: 1\n'"""


def before(config=PACK, script=""):
    """Before the reboot. In config, a semicolon ends a line."""
    return config, None, script


def after(script="", config=PACK, booted=None):
    """After a boot with these overlays, by default those of config."""
    return config, re.findall("dtoverlay=([^;]+)", config) if booted is None else booted, script


# Name, fault, healthy twin, and a pattern for each finding. A plain string is a config.txt.
CASES = [
    ("no headers", before(script="rm -r lib/modules/*/build"), PACK, "linux-headers-rpi-v8"),
    ("no headers for an old kernel",
     before(script=f"{OLD_KERNEL} rm -r lib/modules/*/build; {PACKAGED}"),
     before(script=OLD_KERNEL), "apt install raspberrypi-kernel-headers"),
    ("unknown to DKMS", before(script="rm -r var/lib/dkms"), PACK, "DKMS does not know"),
    ("a newer kernel", before(script="mkdir -p lib/modules/6.12.100+rpt-rpi-v8/kernel"),
     before(script="mkdir -p lib/modules/6.12.9+rpt-rpi-v8/kernel"), "autoinstall -k 6.12.100"),
    ("a missing module", before(script="sed -i s/_backpack// lib/modules/*/modules.dep"),
     before(script="sed -i s/_gpio// lib/modules/*/modules.dep"), "no module demlcd_backpack"),
    ("a stale overlay", before(script="echo >>boot/firmware/overlays/dem40271.dtbo"), PACK,
     "out of date: dem40271\\."),
    ("os_prefix", before(f"os_prefix=a/;{PACK}", "put boot/firmware/a/overlays/README ''"),
     f"os_prefix=a/;{PACK}", "reads overlays from .*/a/overlays"),
    ("an empty /boot/firmware", after(f"rm -r boot/firmware/*; {MOVED}"),
     after("mv boot/firmware/* boot"), "not mounted at /boot/firmware"),
    ("a file in place of the partition",
     after("rm boot/firmware/*.dtb; put etc/fstab 'P /boot/firmware vfat'"),
     after("put etc/fstab 'P /boot/firmware vfat'"), "sudo mount /boot/firmware"),
    ("the wrong config.txt", before("", f"{MOVED}; echo {PACK} >>boot/config.txt"),
     before(script=MOVED), "/boot/config.txt line 2 .* reads /boot/firmware/config.txt", "^No d"),

    ("no display", f"#{PACK};# Try '{PACK}'", PACK,
     r"printf '\\n\[all\]\\ndtoverlay=dem16226-i2c\\n' \| sudo tee -a .*/boot/firmware/config.txt"),
    *((f"glued to {text}", after(config=text + PACK, booted=[]), f"{text};{PACK}",
       f"line 1 has '{PACK}' glued to the end of '{re.escape(text)}'")
      for text in ("dtoverlay=pps-gpio,gpiopin=4", "#arm_boost=1", "[all]")),
    ("a comment", after(config=f"{PACK} # my LCD", booted=[]), f"{PACK},greeting=C# room #1",
     "line 1 ends in a comment"),
    *((f"blanks in {text}", text, f"\t{PACK} \r", "line 1 has blanks") for text in (
        "dtoverlay =dem16226", "dtoverlay= dem16226", f"{PACK}, rom=a02", f"{PACK},rom =a02")),
    ("blanks in a dtparam", f"{PACK};dtparam = rom=a02", f"{PACK};dtparam=rom=a02", "2 has blanks"),
    ("a long line", f"{PACK};" + "dtparam=greeting=".ljust(99, "x"),
     f"{PACK};" + "dtparam=greeting=".ljust(98, "x"), "line 2 has 99 characters"),
    *((f"below [{no}]", f"[{no}];{PACK}", f"[{no}];[{yes}];{PACK}",
       f"line 2 stands below \\[{no}\\]") for no, yes in (
           ("pi5", "pi4"), ("cm4", "board-type=0x11"), ("board-type=0x14", "board-type=17"),
           ("0xc0ffee43", "0xC0FFEE42"), ("none", "all"), ("tryboot", "all"))),
    ("filters of two kinds", f"[pi5];[0xc0ffee42];{PACK}", f"[pi4];[0xc0ffee42];{PACK}", "pi5"),
    ("a clash below a filter", f"{GPIO},pin_d4=3;[board-type=0x11];dtoverlay=gpio-shutdown",
     f"{GPIO},pin_d4=3;[board-type=0x14];dtoverlay=gpio-shutdown", "GPIO 3 "),
    ("a filter that cannot be judged", f"[gpio4=1];{PACK}", f"[EDID=X];hdmi_mode=4;[all];{PACK}",
     r"cannot judge \[gpio4=1\], above config.txt line 2"),
    ("such a filter, after the reboot", after(config=f"[gpio4=1];{PACK}", booted=[]), after(),
     r"below \[gpio4=1\], which may not apply", "cannot judge"),
    ("an include", before("[pi5];include x.txt", f"put boot/firmware/x.txt '[all]\n{PACK}'"),
     before("include x.txt", f"put boot/firmware/x.txt {PACK}"), "x.txt line 2 stands below"),
    ("a damaged file", f"cmdline=\0;include {'x' * 300};\0{PACK}", f"cmdline=\0;{PACK}", "^No d"),
    ("the long forms", "device_tree_overlay=dem16226;device_tree_param=contrast=64",
     "device_tree_overlay=dem16226;device_tree_param=contrast=63", "line 2 .* at most 63"),

    ("a wrong name", "dtoverlay=dem16266", GPIO, "no overlay 'dem16266'. Did you mean dem16226\\?"),
    ("a wrong parameter", f"{GPIO};dtparam=contrst=3", f"{GPIO};dtparam=pciex1", "mean contrast"),
    ("not a number", f"{PACK},addr=3f", f"{PACK},addr=0x3f", "cannot take 'addr=3f'"),
    ("a bad escape", PACK + r",greeting=\q", PACK + r",greeting=\x2c", "backslash"),
    ("a bus that the board lacks", f"{PACK},i2c5", f"{PACK},i2c3", "has no i2c5"),
    *((f"a parameter outside its scope, {number}", config, f"dtparam=i2c3;{PACK};dtparam=addr=0x3f",
       r"\(addr=0x3f\) is outside the scope") for number, config in enumerate((
           f"dtparam=addr=0x3f;{PACK}", f"{PACK};{KMS};dtparam=addr=0x3f",
           f"{PACK};dtoverlay=none;dtparam=addr=0x3f", f"{PACK};addr=0x3f"))),
    *((f"{name},{bad}", f"dtoverlay={name},{bad}", f"dtoverlay={name},{good}", says)
      for name, bad, good, says in (
        ("dem16226", "rom=A00", "rom=a00", r"line 1 \(rom=A00\).* a00 or a02 or ascii"),
        ("dem16226", "display_height=3", "display_height=4", "1 or 2 or 4"),
        ("dem16226", "display_width=0", "display_width=1", "at least 1"),
        ("dem40271", "display_height=4", "display_height=4,display_width=20", "20 with display_h"),
        ("dem16226", "busy_poll", "busy_poll,pin_rw=16", "needs rw-gpios"),
        ("dem16226", "pin_en=28", "pin_en=27", "E is on GPIO 28"),
        ("dem16226", "split", "split,display_height=1", "must be 1"),
        ("dem16226", "split,display_height=1,display_width=15",
         "split,display_height=1,display_width=14", "a multiple of 2"),
        ("dem16226-i2c", "pin_rs=25", "pin_rs=0", r"\(pin_rs=25\).* at most 7"),
        ("dem16226-i2c", "pin_d7=8", "pin_d7=7", "at most 7"),
        ("dem16226-i2c", "pin_rs=2", "pin_rs=2,pin_en=0", r"\(pin_rs=2\).* pin 2 with enable-pin"),
        ("dem16226-i2c", "addr=0x28", "addr=0x38", "PCF8574 has .* Relay boards"),
        ("dem16226-i2c", "mcp23008,addr=0x3f", "mcp23008", "MCP23008 has .* Relay boards"),
        ("dem16226-i2c", "addr=0x21,mcp23008", "mcp23008,addr=0x21", "undone by mcp23008"),
        ("dem16227", "exec_us=99", "exec_us=100", "at least 100"),
        ("dem16207", "at_shutdown=on", "at_shutdown=off", "message or keep or off"),
        ("dem24253", "flash_ms=86400001", "flash_ms=86400000,hotplug,start_dark", "at most"))),
    ("another driver's overlay", f"{GPIO};dtoverlay=hd44780-lcd", f"dtoverlay=hd44780-lcd;{PACK}",
     r"line 2 \(hd44780-lcd\) takes over the node of config.txt line 1"),
    ("two on one node", f"{PACK};{PACK}", f"{PACK};{PACK},addr=0x26", "line 2 .* takes over"),
    ("a shared address", f"{PACK};dtoverlay=expander", f"{PACK};dtoverlay=expander,addr=0x20",
     "shares the I2C address 0x27 with the device gpio@27 from config.txt line 2.* Relay"),
    ("a bus turned off", f"{PACK};dtoverlay=;dtparam=i2c_arm=off", f"{PACK};dtparam=i2c_arm=off",
     r"is off. config.txt line 3 \(i2c_arm=off\) turns it off"),
    ("bus 0", f"{PACK},i2c0", f"{PACK},i2c0;dtparam=i2c_vc=on", "is off. Put 'dtparam=i2c_vc=on'"),
    ("bus 0, in the wrong order", f"{PACK},i2c0;dtoverlay=i2c0", f"dtoverlay=i2c0;{PACK},i2c0",
     r"is off. config.txt line 2 \(i2c0\) .* move it above"),

    ("a button on SCL", f"{PACK};dtoverlay=gpio-shutdown",
     f"{PACK};dtoverlay=gpio-shutdown,gpio_pin=17",
     "GPIO 3 .* button from config.txt line 2 (?!.*pin_).* other device's pin, or choose another"),
    ("a clash that is not ours", f"{GPIO},pin_d4=2;dtparam=i2c_arm",
     f"{GPIO};dtparam=i2c_arm;dtoverlay=gpio-shutdown", "DB4 .* the I2C bus .* pin_ parameter"),
    ("the serial port", f"enable_uart=1;{GPIO},pin_rs=14", f"{GPIO},pin_rs=14",
     r"GPIO 14 \(header pin 8\) will .* RS .* serial port .* \(enable_uart=1\)"),
    ("the contrast on a data line", after(config=f"{GPIO},pin_pwm=13"), after(config=GPIO),
     r"GPIO 13 \(header pin 33\) is used by DB5 .* and by contrast"),
    ("I2S", f"dtparam=i2s=on;{GPIO}", f"dtparam=i2s=on;{PACK}",
     *(f"GPIO {pin} .* I2S audio" for pin in range(18, 22))),
    ("a clash that is mended", after(config=GPIO, booted=["dem16226,pin_rs=6"]), after(config=GPIO),
     "GPIO 6 .* A reboot is due", "other settings .* A reboot is due"),
    ("audio", f"{STOCK};{GPIO}", f"{STOCK};{GPIO},contrast_pwm=off", r"line 1 \(audio=on\) turns"),
    ("audio, turned off too late", f"{STOCK};dtparam=audio=off;{GPIO}",
     f"{STOCK};dtoverlay=;dtparam=audio=off;{GPIO}", "line 6 .* goes to the overlay vc4-kms-v3d"),
    ("audio, and the overlay's own", f"dtparam=audio=on;{KMS};{GPIO}",
     f"{KMS};dtparam=audio=on;{GPIO}", "'on' to 'off' in config.txt line 1,"),
    ("audio from cmdline.txt", before(GPIO, f"put boot/firmware/cmdline.txt {JACK}=1"),
     before(f"{STOCK};{GPIO}", "put etc/modprobe.d/a.conf 'blacklist snd_bcm2835'"),
     "cmdline.txt turns on analogue audio"),
    ("audio until the reboot", after(f"put proc/cmdline '{JACK}=0 {JACK}=1'", GPIO),
     after(f"put proc/cmdline '{JACK}=1 {JACK}=0'", GPIO), "This boot has .* A reboot is due"),

    ("not rebooted", after(booted=[]), after(), "line 1 .* this boot lacks. A reboot is due"),
    ("rebooted in vain", after("untouched", booted=[]), after("untouched"), "(?!.*eboot).*vclog"),
    ("a line taken out", after(config="", booted=["dem16226-i2c"]),
     after("untouched", "", ["dem16226-i2c"]), "config.txt does not give it"),
    ("an address that awaits the reboot", after(NO_ANSWER, f"{PACK},addr=0x3f", ["dem16226-i2c"]),
     after(config=f"{PACK},addr=0x3f"), r"line 1 \(addr=0x3f\): .* A reboot is due"),
    ("an address for another overlay",
     after(NO_ANSWER, f"{PACK};dtoverlay=expander;dtparam=addr=0x3f", ["dem16226-i2c"]), after(),
     r"line 3 \(addr=0x3f\) goes to the overlay expander"),
    ("no answer", after(NO_ANSWER, f"{PACK},i2c3"), after(config=f"{PACK},i2c3"),
     "no acknowledge.* sudo i2cdetect 3' .* Relay boards"),
    ("the other chip", after("unbind; says 'error -EPROTO: the chip is no PCF8574'"),
     after(config=f"{PACK},mcp23008"), "no PCF8574. Correct the display's line .* Relay boards"),
    ("a bus without a driver", after("rm -r $device dev/lcd"), after(), "i2c@1, which has not st"),
    ("not loaded", after("unbind; rm -r sys/bus/i2c/drivers"), after(), "modprobe demlcd_backpack"),
    ("deferred", after("unbind; put sys/kernel/debug/devices_deferred 'lcd\tno PWM'", GPIO),
     after(config=GPIO), r"waits for another device \(no PWM\)"),
    ("no dimmer", after(NO_DIMMER, f"{GPIO},bl_dim"), after("", f"{GPIO},bl_dim"), "Take bl_dim"),
    ("unbound", after("unbind"), after(), "1-0027 . sudo tee .*/i2c/drivers/demlcd_backpack/bind"),
    ("no /dev/lcd", after("rm dev/lcd"), after(), "/dev/lcd is missing.*{unbind,bind}"),
    ("an ordinary /dev/lcd", after("rm dev/lcd; echo Hi >dev/lcd"), after(),
     "/dev/lcd is an ordinary file.* sudo rm /dev/lcd; .*{unbind,bind}"),
    ("an ordinary file in the way", after("echo Hi >dev/lcd1"), after(), "sudo rm /dev/lcd1"),
    ("another device as /dev/lcd", after("ln -sf /dev/zero dev/lcd"), after(), "something else"),
    ("hotplug", after("says 'display lost (-ENXIO), retrying'", f"{PACK},hotplug"),
     after("says 'display lost'; says 'display is back'", f"{PACK},hotplug"), "does not answer"),
    ("new_device", after(NEW_DEVICE + NO_ANSWER, "", []), after(NEW_DEVICE, "", []),
     r"dem16226-i2c \(7-0027\) has not started.* i2cdetect 7'"),
    ("a stuck busy flag", after("says 'busy flag is stuck high'"), after("says hello"), "R/W"),
    ("no log", after("rm dev/kmsg"), after(), r"^Not checked \(displays, log\)"),
    ("brightness 0", after("put $device/backlight/b/brightness 0"),
     after("put $device/backlight/b/brightness 1"), "has brightness 0"),
]


def findings(setup):
    status, output = examine(*before(setup) if isinstance(setup, str) else setup)
    found = re.findall("^(?:Problem: |(?=Not checked))(.*)", output.replace("\n  ", " "), re.M)
    assert status == (1 if "\nProblem: " in output else 2 if found else 0), output
    assert ("No problem found." in output) == (not found), output
    return found


def check_case(fault, twin, *patterns):
    found = findings(fault)
    assert len(found) == len(patterns) and all(map(re.search, patterns, found)), found
    assert not (found := findings(twin)), f"the twin has {found}"


def contents(tree):
    return {(node.path(), name): data for node in tree.root.walk() if node.name != "__symbols__"
            for name, data in node.properties.items() if name != "phandle"}


def same_outcome(line):
    """Whether the line is accepted. The doctor and dtparam must agree on that, and on the tree."""
    (WORK / "config.txt").write_text("dtoverlay=" + line.replace(",", "\ndtparam="))
    plan = Plan(Boot(WORK, Board("", 0, "")), ["brcm,bcm2711"])
    try:
        theirs = merged(line)
    except subprocess.CalledProcessError:
        assert plan.errors, f"only dtparam refuses {line}"
        return False
    assert not plan.errors, f"only the doctor refuses {line}"

    mine, other = contents(plan.tree), contents(theirs)
    assert mine.keys() == other.keys(), (line, mine.keys() ^ other.keys())
    for key in mine:
        assert len(mine[key]) == len(other[key]), (line, key)
        for at in range(0, len(mine[key]), 4):
            # The two number their phandles differently.
            a, b = (int.from_bytes(each[key][at:at + 4], "big") for each in (mine, other))
            assert a == b or plan.tree.phandles[a].path() == theirs.phandles[b].path(), (line, key)
    return True


def check_agreement(overlay):
    accepted = []
    for name in read_blob(OVERLAYS / f"{overlay}.dtbo").table("__overrides__"):
        values = (["i2c3"] if "path" in name else [r"a\x2c\040\\", r"\q"] if name == "greeting"
                  else ["off", "5", "13"])
        words = [f"{name}={value}" for value in values if same_outcome(f"{overlay},{name}={value}")]
        assert words, f"{name} takes no value"
        accepted.append(words[-1])
    accepted.sort(key=lambda word: "mcp23008" not in word)  # it would undo addr
    assert same_outcome(",".join([overlay, *accepted]))


tests = [(name, check_case, rest) for name, *rest in CASES]
tests += [(f"{name}: the doctor and dtparam agree", check_agreement, [name]) for name in OURS]
tests = [test for test in tests if os.environ.get("ONLY", "") in test[0]]
compile_trees()
print(f"KTAP version 1\n1..{len(tests)}")
for number, (name, check, arguments) in enumerate(tests, 1):
    try:
        check(*arguments)
        print(f"ok {number} {name.replace('#', '')}")
    except Exception:
        print(re.sub("^", "# ", traceback.format_exc(-1).strip(), flags=re.M))
        print(f"not ok {number} {name.replace('#', '')}")
