# SPDX-License-Identifier: GPL-2.0
"""Checks of config.txt and of the tree that it makes. Each yields what is wrong, and what to do."""

from __future__ import annotations

import re
from typing import Iterator

from .bindings import Bindings
from .config import Line, read, read_config
from .devicetree import HEADER, VENDOR, Display, Node, Tree, is_header
from .plan import BASE, NotChecked
from .system import System, shipped

PCF8574_ADDRESSES = [*range(0x20, 0x28), *range(0x38, 0x40)]  # the second eight are the A type's
MCP23008_ADDRESSES = [*range(0x20, 0x28)]
RELAYS = ("Relay boards use the same chip and addresses as a backpack, and the driver would switch "
          "their relays, so be sure which device an address belongs to.")
COMPUTE_MODULE_GPIOS = 46
SERIAL_PINS = (14, 15)


def check_boot_partition(system: System) -> Iterator[str]:
    if system.is_pi() and not system.files:
        place = system.unmounted() or "/boot/firmware"
        yield (f"The boot partition is not mounted at {place}, or has no config.txt. "
               f"Run 'sudo mount {place}'.")

    unused = system.root / "boot/config.txt"
    if system.boot().folder != unused.parent and not any(map(Line.is_ours, system.boot().lines)):
        for line in filter(Line.is_ours, read_config(unused, system.board)):
            yield (f"/boot/{line} names a display, but the firmware reads "
                   "/boot/firmware/config.txt. Move the line there.")


def check_config_lines(system: System) -> Iterator[str]:
    ours = [line for line in system.files.lines if line.is_ours()] if system.files else []
    for line in ours:
        if not line.excluded_by and line.fault():
            yield f"{line} {line.fault()}"
        elif all(each.excluded_by for each in ours):
            yield (f"{line} stands below [{line.excluded_by}], which leaves out this board. "
                   "Put a line '[all]' above " + ("it." if line.file.name == "config.txt" else
                                                  "it, or above the line that includes its file."))

    tree = system.next_tree()
    if ours or system.displays() or tree and tree.displays():
        return
    if system.files:
        # The file may lack its last line feed, or end in a section for another board.
        yield ("No display is configured. Add the line for your module, and reboot. For a DEM "
               "16226 on a backpack, run:\n      printf '\\n[all]\\ndtoverlay=dem16226-i2c\\n' | "
               f"sudo tee -a {system.files.folder / 'config.txt'}")
    elif not system.is_pi():
        yield "No display is configured. Add one to the device tree, or through I2C's new_device."


def check_filters(system: System) -> Iterator[str]:
    doubts = {line.doubted_by: line for line in reversed(system.boot().active) if line.doubted_by
              and line.setting()[0] in ("dtoverlay", "dtparam", "enable_uart", "os_prefix",
                                        "overlay_prefix", "device_tree", "cmdline")}
    if doubts:
        raise NotChecked("the doctor cannot judge " + ", or ".join(
            f"[{name}], above {line}" for name, line in doubts.items()) + ", and takes it to apply")
    yield from ()


def check_parameters(system: System) -> Iterator[str]:
    yield from system.plan().errors


def refusal(display: Display, name: str, demand: str) -> str:
    origin = display.node.origins.get(name) or display.origin or display.title
    return f"{origin}: the driver will refuse this, because {name.removeprefix(VENDOR)} {demand}."


def check_values(system: System) -> Iterator[str]:
    displays = system.plan().tree.displays()
    for display in displays:
        # A schema cannot say that a backpack's pins must differ. The defaults go first.
        node, owners = display.node, dict[int, str]()
        for name in sorted(node.origins, key=lambda name: node.origins[name] != display.origin):
            for pin in node.cells(name) if re.fullmatch(VENDOR + r".*-pins?", name) else []:
                if pin in owners:
                    yield refusal(display, name, f"cannot share pin {pin} with {owners[pin]}")
                owners[pin] = name.removeprefix(VENDOR)

    if displays:
        bindings = Bindings(shipped("bindings", "Documentation/devicetree/bindings/auxdisplay"))
        yield from (refusal(each, *fault) for each in displays
                    for fault in bindings.faults(each.node))


def check_buses(system: System) -> Iterator[str]:
    tree = system.plan().tree
    for display in tree.displays():
        if not (bus := display.bus_that_is_off()):
            continue
        # The longest name, because our overlays would take "i2c0" for their own.
        switch = max((name for name, effect in tree.root.table("__overrides__").items()
                      if bus.properties.get("phandle", b"none") + b"status\0" in effect),
                     key=len, default="")
        if origin := bus.origins.get("status"):
            remedy = f"{origin} turns it off. Remove that, or move it above the display's line."
        elif switch:
            remedy = f"Put 'dtparam={switch}=on' on the first line of config.txt."
        else:
            remedy = "Choose another bus."
        yield f"{display.origin or display.title}: the display's bus, {bus.name}, is off. {remedy}"


def check_audio(system: System) -> Iterator[str]:
    """Before the Pi 5, the headphone socket has the same PWM as the contrast."""
    def users(tree: Tree) -> list[str]:
        return [each.title for each in tree.displays() if "brcm,bcm2835-pwm" in (
            tree.follow(each.node, "pwms") or Node()).strings("compatible")]

    def is_on(cmdline: str, default: bool) -> bool:
        values = re.findall(r"snd[-_]bcm2835\.enable_headphones=(\S)", cmdline)
        banned = any(re.search(r"^blacklist\s+snd[-_]bcm2835\b", read(file), re.M)
                     for file in system.root.glob("etc/modprobe.d/*.conf"))
        return not banned and (values[-1] in "1yY" if values else default)

    now = "Headphones" in read(system.root / "proc/asound/cards") or is_on(
        read(system.root / "proc/cmdline"), False)
    running = users(system.live) if now and not system.before_reboot else []
    tree = system.next_tree()
    coming = users(tree) if tree and is_on(system.plan().cmdline(), now) else []
    if not running + coming:
        return

    clash = f"analogue audio, which disturbs the contrast of {(running + coming)[0]}."
    if not coming:
        yield (f"This boot has {clash} " + (f"The files now avoid that. {system.reboot()}" if tree
                                            else "Turn it off."))
        return

    plan = system.plan()
    cause, off, hint = "The kernel", "Blacklist the module snd_bcm2835", ""
    for origin in sorted((each for each in plan.takers if re.match(r"audio\b", each.word)),
                         key=lambda each: plan.boot.active.index(each.line)):
        if (taker := plan.takers[origin]) == BASE:
            cause, off, hint = str(origin), f"Change 'on' to 'off' in {origin.line}", ""
        else:
            hint = f" {origin} does not undo that, because " + (
                f"it goes to the overlay {taker}." if taker else "the firmware cannot read it.")
    if is_on(read(plan.boot.cmdline), False):
        cause, off, hint = plan.boot.cmdline.name, "Take snd_bcm2835.enable_headphones out", ""
    yield f"{cause} turns on {clash}{hint} {off}, or use a potentiometer and contrast_pwm=off."


def pin_users(tree: Tree) -> dict[int | str, list[Node | str]]:
    """For each line, the signals of displays and the other devices that want it."""
    claims: list[tuple[int | str, Node | str]] = []
    prepared: dict[int | str, Node] = {}
    displays, serial = tree.displays(), tree.named("aliases", "serial0")
    ours = [node for each in displays for node in (each.node, each.light, each.dimmer)]
    for node in tree.root.walk():
        if node in ours or node.path().startswith("/__") or is_header(node) or not node.enabled():
            continue
        # The firmware sets up the serial port's pins without saying so in the tree.
        pins = tree.muxed(node) or dict.fromkeys(SERIAL_PINS if node is serial else (), False)
        prepared.update({pin: node for pin, plain in pins.items() if plain})
        claims += [(pin, node) for pin, plain in pins.items() if not plain]
        for name in node.properties:
            if name == "gpios" and "gpio-hog" in node.properties and is_header(node.parent):
                claims += [(pin, Node(node.name)) for pin in node.cells(name)[::2]]
            elif re.fullmatch(r"(.*-)?gpios?", name) and not name.endswith("nr-gpios"):
                claims += [(line, node) for line in tree.gpios(node, name)]

    # One device may prepare a plain GPIO for another, as a screen does for its touch sensor.
    claims += [claim for claim in prepared.items() if claim[0] not in dict(claims)]
    # Displays may share a backlight, which is then one user.
    owners = {display.light: display.title for display in displays if display.light}
    signals = [(line, f"{name} of "
                f"{owners[each.light] if each.light and name == 'backlight' else each.title}")
               for each in displays for name, line in each.signals().items()]

    users: dict[int | str, list[Node | str]] = {}
    for line, user in dict.fromkeys([*signals, *claims]):
        users.setdefault(line, []).append(user)
    return users


def pin_clashes(tree: Tree | None) -> dict[int, tuple[str, str]]:
    """The users and the remedy, for each pin that a display or its bus has to share."""
    clashes = {}
    users = pin_users(tree) if tree else {}
    buses = {bus: each for each in (tree.displays() if tree else []) for bus in each.buses()}
    for gpio in range(len(HEADER)):
        found = users.get(gpio, [])
        if len(found) < 2:
            continue
        names = " and by ".join(map(str, found))
        if any(isinstance(user, str) for user in found):
            limit = " (pin_pwm takes only 12 and 13)" if "contrast of" in names else ""
            clashes[gpio] = names, (f"Move the display's signal with a pin_ parameter{limit}, "
                                    "or turn the other user off.")
        elif riders := [display.title for bus, display in buses.items() if bus in found]:
            clashes[gpio] = names, (f"{riders[0]} is on that bus. Move the other device's pin, "
                                    "or choose another bus for the display.")
    return clashes


def check_pins(system: System) -> Iterator[str]:
    tree = system.plan().tree if system.before_reboot else system.next_tree()
    now, coming = pin_clashes(None if system.before_reboot else system.live), pin_clashes(tree)
    for gpio, (names, remedy) in sorted({**now, **coming}.items()):
        if tree and gpio not in coming and system.edited():
            remedy = f"The files now avoid that. {system.reboot()}"
        when = "is used" if gpio in now else "will be used after a reboot"
        yield f"GPIO {gpio} (header pin {HEADER[gpio]}) {when} by {names}. {remedy}"

    more = re.search("Compute Module|Pi Model", system.board.model)
    for display in tree.displays() if tree else []:
        for name, line in display.signals().items():
            if isinstance(line, int) and line >= (COMPUTE_MODULE_GPIOS if more else len(HEADER)):
                yield (f"{display.origin or display.title}: {name} is on GPIO {line}, which this "
                       "board does not bring out. Give the GPIO's number, not the header pin's.")


def check_addresses(system: System) -> Iterator[str]:
    for display in (system.next_tree() or system.live).displays():
        chip, known = (("an MCP23008 has one of 0x20 to 0x27", MCP23008_ADDRESSES)
                       if VENDOR + "mcp23008" in display.node.properties else
                       ("a PCF8574 has one of 0x20 to 0x27 or 0x38 to 0x3f", PCF8574_ADDRESSES))
        subject = display.node.origins.get("reg") or display.title
        if display.backpack and display.address not in known:
            yield (f"{subject}: the display has the address {display.address:#x}, but {chip}. "
                   f"Correct addr. {RELAYS}")
        for other in display.node.parent.children if display.on_i2c else []:
            if (other is not display.node and not other.is_off()
                    and other.cells("reg") == [display.address]):
                yield (f"{subject}: the display shares the I2C address {display.address:#x} with "
                       f"{other}. Remove the other overlay, or change one address. {RELAYS}")
