# SPDX-License-Identifier: GPL-2.0
"""The checks. Each yields its findings: what is wrong, and what to do about it."""

from __future__ import annotations

import contextlib
import grp
import os
import pwd
import re
import struct
import sys
from typing import Callable, Iterator

from .config import LINE_LIMIT, Line, read
from .devicetree import HEADER, Display, Node, Tree, is_header
from .system import NotChecked, System, closest

GROUP = "video"
BACKPACK_ADDRESSES = [*range(0x20, 0x28), *range(0x38, 0x40)]  # PCF8574 and PCF8574A
REINSTALL = "Run 'sudo make install' in demlcd's folder, or reinstall its package."


def check_headers(system: System) -> Iterator[str]:
    release = system.release
    if (system.root / f"lib/modules/{release}/build/Makefile").exists():
        return
    if os.uname().machine == "aarch64" and sys.maxsize < 2 ** 32:
        yield ("This is a 32-bit system on a 64-bit kernel, for which it cannot build modules. "
               "Install the 64-bit edition of the system.")
    elif release.endswith("+"):
        yield (f"Linux {release} seems to come from rpi-update, which brings no headers. Fetch "
               "them with rpi-source, or go back to the packaged kernel.")
    else:
        package = "rpi-" + release.rpartition("-rpi-")[2] if "-rpi-" in release else release
        yield (f"The headers of Linux {release} are missing, so the driver cannot be built. "
               f"Run 'sudo apt install linux-headers-{package}'.")


def check_dkms(system: System) -> Iterator[str]:
    def version(release: str) -> list[int]:
        return [int(number) for number in re.findall(r"\d+", release)]

    dkms, modules = system.root / "var/lib/dkms/demlcd", system.root / "lib/modules"
    if "/demlcd.ko" in read(modules / system.release / "modules.builtin"):
        return
    if not dkms.is_dir():
        yield f"DKMS does not know demlcd, so a new kernel will lack the driver. {REINSTALL}"
        return

    # A newer kernel of the same flavour is the one that the next boot will start.
    flavour = system.release.rpartition("-")[2]
    newest = max([system.release, *(path.parent.name for path in
                                    modules.glob(f"*-{flavour}/kernel"))], key=version)
    for release in sorted({system.release, newest}):
        if not any(dkms.glob(f"kernel-{release}-*")):
            yield (f"DKMS has not installed the driver for Linux {release}. With that kernel's "
                   f"headers in place, run 'sudo dkms autoinstall -k {release}'.")


def check_modules(system: System) -> Iterator[str]:
    folder = system.root / "lib/modules" / system.release
    known = read(folder / "modules.dep") + read(folder / "modules.builtin")
    running = set() if system.before_reboot else {each.module for each in system.live.displays()}
    planned = set()
    with contextlib.suppress(NotChecked, OSError):
        planned = {display.module for display in system.plan().tree.displays()}

    missing = [module for module in sorted({"demlcd", *running, *planned})
               if f"/{module}.ko" not in known]
    if missing:
        yield f"Linux {system.release} has no module {', '.join(missing)}. {REINSTALL}"
    for module in sorted(running.difference(missing)):
        if not is_loaded(system, module):
            yield (f"The module {module} is not loaded. Run 'sudo modprobe {module}', and look "
                   "for a blacklist in /etc/modprobe.d.")


def is_loaded(system: System, module: str) -> bool:
    return any(system.root.glob(f"sys/bus/*/drivers/{module}"))


def check_overlay_files(system: System) -> Iterator[str]:
    shipped = {file.stem: file for file in
               sorted(system.root.glob("usr/share/demlcd/overlays/*.dtbo"))}
    stale = [name for name, file in shipped.items()
             if not (copy := system.overlay_file(file.name)).exists()
             or copy.read_bytes() != file.read_bytes()]
    if stale:
        yield (f"The firmware reads overlays from {system.overlay_file('x').parent}, where these "
               f"are missing or out of date: {', '.join(stale)}. {REINSTALL}")

    for line in filter(Line.is_ours, system.active_lines()):
        name = re.split("[,:]", line.setting()[1])[0]
        if name not in shipped and not system.overlay_file(name + ".dtbo").exists():
            remedy = closest(name, [*shipped]) if shipped else REINSTALL
            yield f"{line.place}: there is no overlay '{name}'. {remedy}"


def check_config_lines(system: System) -> Iterator[str]:
    for line in system.active_lines():
        if len(line.text) > LINE_LIMIT:
            yield (f"{line.place} has {len(line.text)} characters, and the firmware reads only "
                   f"{LINE_LIMIT}. Move some parameters to a 'dtparam=' line right below it.")

    ours = [line for line in system.lines() if line.is_ours()]
    if all(line.excluded_by for line in ours):
        for line in ours:
            yield (f"{line.place} stands below [{line.excluded_by}], which leaves out this board. "
                   "Put a line '[all]' above it.")
    if not ours and not system.live.displays():
        yield ("No display is configured. Add the line for your module, such as "
               f"'dtoverlay=dem16226', to {system.boot / 'config.txt'}, and reboot.")


def check_parameters(system: System) -> Iterator[str]:
    yield from system.plan().errors


def check_audio(system: System) -> Iterator[str]:
    plan = system.plan()
    # A board without a headphone jack has an "audio" parameter that serves only HDMI.
    effect = plan.tree.root.table("__overrides__").get("audio", b"")
    if not plan.audio or (b"bootargs" in effect and b"headphones=1" not in effect):
        return
    for display in plan.tree.displays() or system.live.displays():
        pwm = display.tree.follow(display.node, "pwms")
        if pwm and "brcm,bcm2835-pwm" in pwm.strings("compatible"):
            yield (f"{plan.audio.place} turns on analogue audio, which uses the same PWM as the "
                   f"contrast of {display.title}. Change it to 'dtparam=audio=off', or use a "
                   "potentiometer and contrast_pwm=off.")


def describe(node: Node) -> str:
    """A device, in the words of config.txt where there are any."""
    while "compatible" not in node.properties and node.parent is not node:
        node = node.parent
    kinds = {"i2s": "I2S audio", "i2c": "the I2C bus", "spi": "the SPI bus",
             "serial": "the serial port", "pwm": "the PWM", "onewire": "the 1-Wire bus"}
    return f"{kinds.get(node.name.split('@')[0], 'the device')} {node.name}"


def pin_users(tree: Tree) -> dict[int | str, list[str]]:
    claims: list[tuple[int | str, str]] = []
    prepared: dict[int | str, str] = {}
    ours = [node for each in tree.displays() for node in (each.node, each.light, each.dimmer)]
    for node in tree.root.walk():
        if node in ours or node.path().startswith("/__") or is_header(node) or not node.enabled():
            continue
        for pin, plain in tree.muxed(node).items():
            if plain:
                prepared[pin] = describe(node)
            else:
                claims.append((pin, describe(node)))
        for name in node.properties:
            if name == "gpios" and "gpio-hog" in node.properties and is_header(node.parent):
                claims += [(pin, f"the hog {node.name}") for pin in node.cells(name)[::2]]
            elif re.fullmatch(r"(.*-)?gpios?", name) and not name.endswith("nr-gpios"):
                claims += [(line, describe(node)) for line in tree.gpios(node, name)]

    # One device may prepare a plain GPIO for another, as a screen does for its touch sensor.
    claims += [claim for claim in prepared.items() if claim[0] not in dict(claims)]
    # Displays may share a backlight, which is then one user.
    owners = {display.light: display.title for display in tree.displays() if display.light}
    signals = [(line, f"{name} of "
                f"{owners[each.light] if each.light and name == 'backlight' else each.title}")
               for each in tree.displays() for name, line in each.signals().items()]

    users: dict[int | str, list[str]] = {}
    for line, user in dict.fromkeys(signals + claims):
        users.setdefault(line, []).append(user)
    return users


def check_pins(system: System) -> Iterator[str]:
    reported = set()
    for tree in system.trees():
        users = pin_users(tree)
        for gpio, place in enumerate(HEADER):
            if len(users.get(gpio, [])) > 1 and gpio not in reported:
                reported.add(gpio)
                yield (f"GPIO {gpio} (header pin {place}) "
                       f"{'is used' if tree is system.live else 'will be used after a reboot'} by "
                       f"{' and by '.join(users[gpio])}. In config.txt, move the display's "
                       "signal with a pin_ parameter, or turn the other user off.")


def check_addresses(system: System) -> Iterator[str]:
    for display in (each for tree in system.trees() for each in tree.displays() if each.on_i2c):
        if display.backpack and display.address not in BACKPACK_ADDRESSES:
            yield (f"{display.title} has the address {display.address:#x}, but a backpack has one "
                   "of 0x20 to 0x27 or 0x38 to 0x3f. Try addr=0x27, then addr=0x3f.")
        for other in display.node.parent.children:
            if (other is not display.node and other.enabled()
                    and other.cells("reg") == [display.address]):
                yield (f"{display.title} shares the I2C address {display.address:#x} with "
                       f"{other.name}. Remove the other overlay, or change one address.")


def check_group(system: System) -> Iterator[str]:
    name = os.environ.get("SUDO_USER", "") if os.getuid() == 0 else ""
    try:
        user = pwd.getpwnam(name) if name else pwd.getpwuid(os.getuid())
        group = grp.getgrnam(GROUP).gr_gid
    except KeyError:
        raise NotChecked(f"the user or the group {GROUP} is unknown") from None
    if user.pw_uid == 0:
        return
    if group not in os.getgrouplist(user.pw_name, user.pw_gid):
        yield (f"{user.pw_name} is not in the group {GROUP}, and may not use the display. "
               f"Run 'sudo adduser {user.pw_name} {GROUP}', and log in again.")
    elif os.getuid() != 0 and group not in (os.getgid(), *os.getgroups()):
        yield f"This session began before {user.pw_name} joined the group {GROUP}. Log in again."


def check_overlays_applied(system: System) -> Iterator[str]:
    running = [display.overlay for display in system.live.displays()]
    for display in system.plan().tree.displays():
        if display.overlay in running:
            running.remove(display.overlay)
        else:
            yield (f"config.txt asks for {display.title}, but this boot does not have it. Reboot; "
                   "if that does not help, 'sudo vclog -m' shows why the firmware refused it.")


def check_deferred_probes(system: System) -> Iterator[str]:
    for display in system.live.displays():
        device = system.device(display.node)
        if not device or system.settings(display):
            continue
        if os.getuid() != 0:
            raise PermissionError
        reason = deferred(system).get(device.name)
        dimmer = system.device(display.dimmer)
        if reason is not None and dimmer and not (dimmer / "driver").exists():
            yield (f"{display.title} waits for its dimmer, whose driver is missing. Take bl_dim "
                   "out of config.txt, or use a kernel that has pwm-gpio.")
        elif reason is not None:
            yield (f"{display.title} waits for another device ({reason or 'no reason given'}). "
                   "Load the driver of that backlight, PWM or supply, or do without it.")


def deferred(system: System) -> dict[str, str]:
    lines = read(system.root / "sys/kernel/debug/devices_deferred").splitlines()
    return {line.partition("\t")[0]: line.partition("\t")[2].strip() for line in lines}


def check_started(system: System) -> Iterator[str]:
    for display in system.live.displays():
        device = system.device(display.node)
        if system.settings(display) or not is_loaded(system, display.module):
            continue
        if not device:
            yield (f"{display.title} is on {describe(display.node.parent)}, which has not started. "
                   "Look for that name in the output of 'sudo dmesg'.")
            continue
        try:
            if device.name in deferred(system):
                continue
            errors = [text for text in system.log(device) if not text.startswith("probe ")]
        except PermissionError:
            yield f"{display.title} has not started. Run 'sudo demlcd-doctor' to learn why."
            continue
        cause = errors[-1] if errors else "the log no longer says why"
        yield f"{display.title} has not started: {cause}. {remedy_for(display, cause)}"


def remedy_for(display: Display, message: str) -> str:
    if "busy flag" in message:
        return "Check R/W and DB7, or take busy_poll out of config.txt."
    if "latin1" in message:
        return "Write UTF-8, or set that encoding."
    if not display.on_i2c or not re.search("ENXIO|EREMOTEIO|EIO|ETIMEDOUT", message):
        return "Check the wires and its line in config.txt, and reboot."
    if display.backpack:
        other = 0x3f if display.address == 0x27 else 0x27
        return f"Check the supply, SDA and SCL, or try addr={other:#x}."
    if display.model == "dem24253":
        return "Check the supply, SDA, SCL and reset, or try each addr from 0x3c to 0x3f."
    return "Check the supply, SDA, SCL and reset."


def check_log(system: System) -> Iterator[str]:
    for display in system.live.displays():
        device = system.device(display.node)
        if not device or not system.settings(display):
            continue
        latest: dict[str, str] = {}
        for text in system.log(device):
            if text.startswith("display is back"):
                latest.pop("display lost", None)
            elif kind := re.search("^display lost|^cannot s(witch|et)|^busy flag|latin1", text):
                latest[kind[0]] = text
        for text in latest.values():
            yield f"The driver says of {display.title}: {text}. {remedy_for(display, text)}"


def check_permissions(system: System) -> Iterator[str]:
    for settings in filter(None, map(system.settings, system.live.displays())):
        file = system.root / "dev" / settings.name
        if file.stat().st_gid == 0 and not file.stat().st_mode & 0o002:
            yield (f"Only root may write to {file}, so udev has not applied demlcd's rule. "
                   "Reboot; if that does not help, reinstall demlcd.")


def check_brightness(system: System) -> Iterator[str]:
    for display in system.live.displays():
        device = system.device(display.light or display.node)
        for light in device.glob("backlight/*") if device and system.settings(display) else []:
            if read(light / "brightness") == "0":
                yield (f"The backlight of {display.title} has brightness 0, and the display "
                       f"cannot be read unlit. Write {read(light / 'max_brightness')} to "
                       f"/sys/class/backlight/{light.name}/brightness.")


Check = Callable[[System], Iterator[str]]
BEFORE_REBOOT: list[Check] = [
    check_headers, check_dkms, check_modules, check_overlay_files, check_config_lines,
    check_parameters, check_audio, check_pins, check_addresses, check_group]
AFTER_REBOOT: list[Check] = [
    check_overlays_applied, check_deferred_probes, check_started, check_log, check_permissions,
    check_brightness]


def print_summary(system: System) -> None:
    """What a bug report needs, and nothing that identifies the user or the board."""
    versions = [path.name[len("demlcd-"):] for path in system.root.glob("usr/src/demlcd-[0-9]*")]
    name = re.findall(r'PRETTY_NAME="?([^"\n]*)', read(system.root / "etc/os-release"))
    print("Board:", system.model or "unknown")
    print(f"System: {''.join(name) or 'unknown'}, {struct.calcsize('P') * 8}-bit, "
          f"on Linux {system.release}")
    print("demlcd:", ", ".join(sorted(versions)) or "not in /usr/src")
    with contextlib.suppress(NotChecked, OSError):
        for line in system.active_lines():
            if line.setting()[0] in ("dtoverlay", "dtparam", "os_prefix", "overlay_prefix"):
                print(f"{line.place}: {line.text}")
    for display in [] if system.before_reboot else system.live.displays():
        settings = system.settings(display)
        print(f"Display: {display.title},", f"/dev/{settings.name}" if settings else "not started")
    print()


def diagnose(system: System) -> int:
    print_summary(system)
    findings = []
    left_out: dict[str, list[str]] = {}
    for check in BEFORE_REBOOT + ([] if system.before_reboot else AFTER_REBOOT):
        subject = check.__name__[len("check_"):].replace("_", " ")
        try:
            for finding in check(system):
                if finding not in findings:
                    findings.append(finding)
                    print("Problem:", finding)
        except PermissionError:
            left_out.setdefault("that needs root; run 'sudo demlcd-doctor'", []).append(subject)
        except (NotChecked, OSError) as reason:
            left_out.setdefault(str(reason), []).append(subject)

    for why, subjects in left_out.items():
        print(f"Not checked ({', '.join(subjects)}): {why}.")
    if not findings:
        print("No problem found.")
    return 1 if findings else 0
