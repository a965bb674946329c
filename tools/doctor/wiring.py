# SPDX-License-Identifier: GPL-2.0
"""--wiring: which pin goes where."""

from __future__ import annotations

import contextlib

from .devicetree import HEADER, VENDOR, Display
from .system import NotChecked, System


def pi_pin(line: int | str) -> str:
    if isinstance(line, str):
        return line
    place = f"header pin {HEADER[line]}" if line < len(HEADER) else "not on the header"
    return f"{place} (GPIO {line})"


def bus_pins(display: Display) -> dict[str, int | str]:
    """On each of the Pi's own buses, SDA is the lower pin."""
    tree, bus = display.tree, display.node.parent
    lines = (tree.gpios(bus, "sda-gpios") + tree.gpios(bus, "scl-gpios")
             or tree.gpios(bus, "gpios") or [*sorted(tree.muxed(bus))])
    if not lines and bus.cells("reg") == [0]:
        lines = [*sorted(tree.muxed(bus.parent))]  # bus 0 is the first of a multiplexer's two
    return {name: lines[index] if len(lines) == 2 else f"{name} of {bus.name}"
            for index, name in enumerate(("SDA", "SCL"))}


def wiring(display: Display) -> list[tuple[str, str, str]]:
    """The module's pin, its signal, and where it goes."""
    lines = {**display.signals(), **(bus_pins(display) if display.on_i2c else {})}
    to = {name: pi_pin(line) for name, line in lines.items()}
    supply = display.supply_mv()
    to["VSS"] = "header pin 6 (ground)"
    to["VDD"] = {5000: "header pin 2 (5 V)", 3300: "header pin 1 (3.3 V)"}.get(
        supply, f"a regulator for {supply / 1000} V")
    light = f"a transistor, switched by {to['backlight']}" if "backlight" in to else "always lit"
    filtered = f"a filter, fed by {to['contrast']}" if "contrast" in to else "a potentiometer"

    if display.model in ("dem16207", "dem24253"):
        pins = {"dem16207": {1: "reset", 2: "SCL", 3: "SDA", 4: "VSS", 5: "VDD"},
                "dem24253": {1: "reset", 7: "SDA", 8: "SCL", 9: "VSS", 10: "VDD"}}[display.model]
        rows = [(str(pin), name, to.get(name, "VDD")) for pin, name in pins.items()]
        if "contrast" in to:
            rows.append(("", "contrast", to["contrast"]))
        return rows + [("K", "LED", light)]

    rows = []
    if display.backpack:
        rows = [("backpack", "GND", to["VSS"]), ("backpack", "VCC", to["VDD"]),
                *(("backpack", name, f"a level shifter, then {to[name]}")
                  for name in ("SDA", "SCL"))]
        ports = {f"DB{bit}": [port] for bit, port in
                 enumerate(display.node.cells(VENDOR + "data-pins"), 4)}
        for name, key in (("RS", "rs"), ("R/W", "rw"), ("E", "enable"), ("LED", "backlight")):
            ports[name] = display.node.cells(f"{VENDOR}{key}-pin")
        to = {name: f"the backpack's P{port[0]}" for name, port in ports.items() if port}
        to.update(VSS="the backpack's ground", VDD="the backpack's 5 V")
        light = f"a transistor, switched by {to['LED']}" if "LED" in to else "always lit"
        filtered = "the backpack's trimmer"

    to = {"R/W": to["VSS"], "V0": filtered, **to}
    power = ["VDD", "VSS"] if display.model == "dem16227" else ["VSS", "VDD"]
    names = [*power, "V0", "RS", "R/W", "E", *(f"DB{bit}" for bit in range(8))]
    rows += [(str(pin), name, to.get(name, "nothing")) for pin, name in enumerate(names, 1)]
    if display.model == "dem16227":
        return rows + [("K", "LED", light)]
    return rows + [("15", "LED K", light), ("16", "LED A", to["VDD"])]


def print_wiring(system: System) -> int:
    displays = system.live.displays()
    if not displays or system.before_reboot:
        with contextlib.suppress(NotChecked):
            displays = system.plan().tree.displays()
    if not displays:
        print("Problem: No display is configured. Run demlcd-doctor without --wiring.")
        return 1

    for display in displays:
        address = f", at I2C address {display.address:#x}" if display.on_i2c else ""
        when = "" if display.tree is system.live else ", after the next reboot"
        print(f"{display.title}{address}{when}")
        for row in [("Pin", "Signal", "Goes to"), *wiring(display)]:
            print("  {:9} {:9} {}".format(*row))
        if display.model == "dem16227":
            print("  Pins 1 and 2 are the other way round from most modules, and from a backpack.")
        print()
    print("The manual's wiring page has the buffers, capacitors and resistors that go with this.")
    return 0
