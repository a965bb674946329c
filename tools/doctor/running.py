# SPDX-License-Identifier: GPL-2.0
"""Checks of the displays of this boot. Each yields what is wrong, and what to do."""

from __future__ import annotations

import contextlib
import errno
import os
import re
import stat
from pathlib import Path
from typing import Iterator

from .config import read
from .configuration import RELAYS
from .devicetree import Display
from .plan import BASE
from .system import System


def counterparts(system: System) -> dict[Display, Display | None]:
    """For each display in config.txt, the one in the live tree: in its place, or of its kind."""
    tree, running = system.next_tree(), system.live.displays()
    pairs: dict[Display, Display | None] = dict.fromkeys(tree.displays() if tree else [])
    for same_place in True, False:
        for planned in (each for each in pairs if not pairs[each]):
            for live in running:
                if (live.node.path() == planned.node.path() if same_place
                        else live.overlay == planned.overlay):
                    pairs[planned] = live
                    running.remove(live)
                    break
    return pairs


def changes(planned: Display, live: Display) -> list[str]:
    new, old = planned.facts(), live.facts()
    return [name for name in {**new, **old} if new.get(name) != old.get(name)]


def check_reboot(system: System) -> Iterator[str]:
    """Whether this boot has what config.txt asks for."""
    system.plan()
    pairs, advice = counterparts(system), system.reboot()
    for planned, live in pairs.items():
        origin = planned.origin
        if not live and origin and origin.line.doubted_by:
            yield (f"{origin} has a display that this boot lacks. It stands below "
                   f"[{origin.line.doubted_by}], which may not apply. Put a line '[all]' above it.")
        elif not live:
            yield f"{origin or 'The next boot'} has a display that this boot lacks. {advice}"
        elif names := changes(planned, live):
            causes = {planned.node.origins.get(name) for name in names} - {origin, None}
            yield (f"{' and '.join(sorted(map(str, causes))) or origin or 'config.txt'}: this boot "
                   f"has other settings for {live.title}. {advice}")

    # If no file has changed, such a display comes from a HAT or from the dtoverlay command.
    for live in system.live.displays() if system.edited() else []:
        if live.node not in [each.node for each in pairs.values() if each]:
            yield (f"{live.title} is in this boot, but config.txt does not give it. If it is to "
                   "stay, it needs a line there; if not, a reboot removes it.")


def remedy_for(system: System, display: Display, device: Path, message: str) -> str:
    if "busy flag" in message:
        return "Check R/W and DB7, or take busy_poll out of config.txt."
    if "latin1" in message:
        return "Write UTF-8, or set that encoding."
    if "the chip is no" in message:
        return f"Correct the display's line in config.txt. {RELAYS}"
    if "is in use" in message:
        return "Stop the program or the overlay that has it, or move it with a pin_ parameter."
    if "EINVAL" in message:
        return "Correct the display's line in config.txt."
    if not display.on_i2c or not re.search("acknowledge|ENXIO|EREMOTEIO", message):
        return "Check the supply and the wires against --wiring."

    takers = system.plan().takers if system.next_tree() else {}
    astray = "".join(f"{origin} goes to the overlay {taker}, not to the display. "
                     for origin, taker in takers.items() if origin.word.startswith("addr=")
                     and origin.line.setting()[0] == "dtparam"
                     and not re.match(rf"dem\d|{BASE}|$", taker))
    # Without -q or -r, i2cdetect asks each address in the way that it holds to be safest.
    return (f"{astray}Check the supply, SDA and SCL. If the display may have another address, "
            f"'sudo modprobe i2c-dev; sudo i2cdetect {device.name.partition('-')[0]}' lists those "
            f"that answer. {RELAYS}")


def why_unbound(system: System, display: Display, device: Path) -> str:
    if not any(system.root.glob(f"sys/bus/*/drivers/{display.module}")):
        return (f"has no driver, because its module is not loaded. Run 'sudo modprobe "
                f"{display.module}', and look for a blacklist in /etc/modprobe.d.")
    if (device / "driver").exists() and (device / "driver").resolve().name != display.module:
        return f"is bound to the driver {(device / 'driver').resolve().name}. Unload that."
    try:
        waiting = re.search(rf"^{re.escape(device.name)}\t(.*)",
                            read(system.root / "sys/kernel/debug/devices_deferred"), re.M)
        said = [] if waiting else system.log(device)
    except PermissionError:
        return "has not started. Run 'sudo demlcd-doctor' to learn why."
    except FileNotFoundError:
        said = []

    dimmer = system.device(display.dimmer)
    if waiting and dimmer and not (dimmer / "driver").exists():
        return ("waits for its dimmer, whose driver is missing. Take bl_dim out of config.txt, "
                "or use a kernel that has pwm-gpio.")
    if waiting:
        return (f"waits for another device ({waiting[1].strip() or 'no reason given'}). "
                "Load the driver of that backlight, PWM or supply, or do without it.")
    if errors := [text for text in said if text.startswith("error ")]:
        return f"has not started: {errors[-1]}. {remedy_for(system, display, device, errors[-1])}"
    return f"has not started, and the log does not say why. Try again: {bind(display, device)}"


def bind(display: Display, device: Path, files: str = "bind") -> str:
    return (f"echo {device.name} | sudo tee "
            f"/sys/bus/{'i2c' if display.on_i2c else 'platform'}/drivers/{display.module}/{files}")


def outage(system: System, device: Path, file: Path) -> str:
    """fsync() fails while the display is out of reach. If it cannot be tried, the log tells."""
    error = ""
    with contextlib.suppress(OSError), open(file, "rb", 0) as opened:
        try:
            os.fsync(opened)
            return ""
        except OSError as failure:
            error = "" if failure.errno == errno.EINVAL else str(failure.strerror)
    try:
        news = [text for text in system.log(device) if re.match("display (lost|is back)", text)]
    except OSError:
        if not error:
            raise
        news = []
    return news[-1] if news and "lost" in news[-1] else error


def first_failure(system: System, display: Display) -> str:
    """The steps from a node in the live tree to a display that takes text."""
    device, settings = system.device(display.node), system.settings(display)
    if bus := display.bus_that_is_off():
        return f"is on a bus that is off, {bus.name}. Turn that on, or choose another bus."
    if not device:
        return (f"is on {display.node.parent}, which has not started. Look for that name in the "
                "output of 'sudo dmesg'.")
    if not settings:
        return why_unbound(system, display, device)

    name, again = f"/dev/{settings.name}", bind(display, device, "{unbind,bind}")
    file = system.root / name[1:]
    if not file.exists():
        return f"is bound, but {name} is missing. To get it back, run:\n      {again}"
    status = file.stat()
    number = f"{os.major(status.st_rdev)}:{os.minor(status.st_rdev)}"
    if not stat.S_ISCHR(status.st_mode) or read(settings / "dev") not in ("", number):
        kind = "an ordinary file" if stat.S_ISREG(status.st_mode) else "something else"
        return (f"is bound, but {name} is {kind}, not its character device. To get that back, "
                f"run:\n      sudo rm {name}; {again}")
    if status.st_gid == 0 and not status.st_mode & stat.S_IWOTH:
        return (f"has {name}, but only root may write to it, so udev has not applied demlcd's "
                f"rule. Run 'sudo udevadm trigger {name}', or reinstall demlcd.")
    if cause := outage(system, device, file):
        return f"has {name}, but does not answer: {cause}. " + remedy_for(system, display, device,
                                                                          cause)
    return ""


def check_displays(system: System) -> Iterator[str]:
    # Other checks have spoken of these, and advice on settings that are about to go would mislead.
    settled = [live.node for planned, live in counterparts(system).items() if live and (
        planned.bus_that_is_off() or changes(planned, live) and system.edited())]
    for display in system.displays():
        if display.node not in settled and (failure := first_failure(system, display)):
            yield f"{display.title} {failure}"

    taken = [path.name for path in map(system.settings, system.displays()) if path]
    for file in system.root.glob("dev/lcd*"):
        if file.is_file() and file.name not in taken:
            yield (f"/dev/{file.name} is an ordinary file, made by a write while there was no "
                   f"display. It is in the driver's way: run 'sudo rm /dev/{file.name}'.")


def check_log(system: System) -> Iterator[str]:
    for display in system.displays():
        device = system.device(display.node)
        if device and system.settings(display):
            latest = {kind[0]: text for text in system.log(device)
                      if (kind := re.search("^cannot s(witch|et)|^busy flag|latin1", text))}
            for text in latest.values():
                yield (f"The driver says of {display.title}: {text}. "
                       + remedy_for(system, display, device, text))


def check_brightness(system: System) -> Iterator[str]:
    for display in system.displays():
        device = system.device(display.light or display.node)
        for light in device.glob("backlight/*") if device and system.settings(display) else []:
            if read(light / "brightness") == "0":
                yield (f"The backlight of {display.title} has brightness 0, and the display "
                       f"cannot be read unlit. Write {read(light / 'max_brightness')} to "
                       f"/sys/class/backlight/{light.name}/brightness.")
