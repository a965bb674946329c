# SPDX-License-Identifier: GPL-2.0
"""--wiring: the whole circuit of each display. A test holds it to the manual's pictures."""

from __future__ import annotations

import contextlib
from typing import Iterator

from .devicetree import HEADER, VENDOR, Display
from .system import NotChecked, System

# A pin and the places that it goes to, or else a remark alone
Rows = Iterator[tuple[str, ...]]

DATA = [f"DB{bit}" for bit in range(8)]
DECOUPLED = "100 nF to GND"
LED_RESISTORS = {"dem16227": "470 Ω", "dem16207": "18 Ω, 0.5 W", "dem24253": "33 Ω"}
PINS = {
    "dem16226": ["VSS", "VDD", "V0", "RS", "R/W", "E", *DATA, "LED K", "LED A"],
    "dem16227": ["VDD", "VSS", "V0", "RS", "R/W", "E", *DATA],
    "dem16207": ["RST", "SCL", "SDA", "VSS", "VDD", "CAP1+", "CAP1-", "VOUT"],
    "dem24253": ["XRESET", "V0", "V1", "V2", "V3", "V4", "SDA", "SCL", "VSS", "VDD", "VOUT",
                 "CAP2N", "CAP2P", "CAP1P", "CAP1N", "VR"],
}


def pi_pin(line: int | str) -> str:
    if isinstance(line, str):
        return line
    place = f"header pin {HEADER[line]}" if line < len(HEADER) else "not on the header"
    return f"{place} (GPIO {line})"


def bus_lines(display: Display) -> dict[str, int | str]:
    """On each of the Pi's own buses, SDA is the lower pin."""
    tree, bus = display.tree, display.node.parent
    lines = (tree.gpios(bus, "sda-gpios") + tree.gpios(bus, "scl-gpios")
             or tree.gpios(bus, "gpios") or [*sorted(tree.muxed(bus))])
    if not lines and bus.cells("reg") == [0]:
        lines = [*sorted(tree.muxed(bus.parent))]  # bus 0 is the first of a multiplexer's two
    return {name: lines[index] if len(lines) == 2 else f"{name} of {bus.name}"
            for index, name in enumerate(("SDA", "SCL"))}


class Circuit:
    def __init__(self, display: Display) -> None:
        self.display, self.model = display, display.model
        lines = {**display.signals(), **(bus_lines(display) if display.on_i2c else {})}
        self.pi = {signal: pi_pin(line) for signal, line in lines.items()}
        self.has_pull_ups = lines.get("SDA") == 2
        self.names = PINS.get(self.model, PINS["dem16226"])
        self.module = {name: f"Module pin {number} ({name})"
                       for number, name in enumerate(self.names, 1)}

    def rows(self) -> Rows:
        if self.display.backpack:
            yield from self.backpack()
        else:
            yield from {"dem16207": self.dem16207,
                        "dem24253": self.dem24253}.get(self.model, self.on_gpio)()
            yield from self.backlight()
        if self.model == "dem16227":
            yield ("Pins 1 and 2 are the other way round from most modules, and from a backpack.",)
            yield ("Set the jumpers J1 and J2 so that the pads A and K feed the backlight.",)

    def supply(self, millivolts: int) -> Rows:
        if self.display.supply_mv() != millivolts:
            yield (f"This circuit supplies {millivolts / 1000:g} V, but the device tree says "
                   f"{self.display.supply_mv() / 1000:g} V. Make them agree.",)

    def backpack(self) -> Rows:
        yield "Level shifter LV", "3.3 V"
        yield "Level shifter HV", "5 V"
        yield "Level shifter GND", "GND"
        yield "Backpack VCC", "5 V"
        yield "Backpack GND", "GND"
        for channel, signal in enumerate(("SDA", "SCL"), 1):
            yield f"Level shifter LV{channel}", self.pi[signal]
            yield f"Backpack {signal}", f"Level shifter HV{channel}"
        yield ("The level shifter must be a bidirectional one for I2C.",)

        node = self.display.node
        port = "GP" if VENDOR + "mcp23008" in node.properties else "P"
        outputs = {"VSS": "GND", "VDD": "5 V", "V0": "trimmer", "R/W": "GND"}
        for key, signals in {"data-pins": DATA[4:], "rs-pin": ["RS"], "rw-pin": ["R/W"],
                             "enable-pin": ["E"]}.items():
            outputs.update(zip(signals, (f"{port}{pin}" for pin in node.cells(VENDOR + key))))
        board = {name: f"Backpack pin {number}" + (f" ({outputs[name]})" if name in outputs else "")
                 for number, name in enumerate(PINS["dem16226"][:14], 1)}
        anode, cathode = "Backpack pin 15 (LED +)", "Backpack pin 16 (LED -)"

        if self.model == "dem16227":
            yield from ((self.module[name], board[name]) for name in self.names if name in outputs)
            yield "Backlight A", f"{LED_RESISTORS[self.model]} to {anode}"
            yield "Backlight K", cathode
            yield ("Never plug the backpack straight onto this module.",)
        else:
            yield from ((self.module[name], pin) for name, pin in board.items())
            yield "Module pin 15 (LED A)", anode
            yield "Module pin 16 (LED K)", cathode
            yield ("On a DEM module, first open the jumpers J3 and J5, close J2 and J4, "
                   "and leave J6 open.",)

    def on_gpio(self) -> Rows:
        yield self.module["VSS"], "GND"
        yield self.module["VDD"], "5 V", DECOUPLED
        if "R/W" in self.pi:
            yield self.pi["R/W"], "10 kΩ to GND"
        else:
            yield self.module["R/W"], "GND"

        if VENDOR + "busy-poll" in self.display.node.properties:
            yield from self.buffer("74AHCT245", ["RS", "E", "R/W"])
            yield from self.two_way_shifter()
        else:
            yield from self.buffer("74AHCT245", ["RS", "E", *DATA[4:], "R/W"])
            if "DB0" in self.pi:
                yield from self.buffer("Second 74AHCT245", DATA[:4])
        yield from self.contrast()
        yield from self.supply(5000)

    def buffer(self, chip: str, signals: list[str]) -> Rows:
        signals = [signal for signal in signals if signal in self.pi]
        yield f"{chip} pin 1 (DIR)", "5 V"
        for channel in range(1, 9):
            source = self.pi[signals[channel - 1]] if channel <= len(signals) else "GND"
            yield f"{chip} pin {1 + channel} (A{channel})", source
        yield f"{chip} pin 10 (GND)", "GND"
        for channel, signal in reversed(list(enumerate(signals, 1))):
            yield f"{chip} pin {19 - channel} (B{channel})", self.module[signal]
        yield f"{chip} pin 19 (/OE)", "GND"
        yield f"{chip} pin 20 (VCC)", "5 V", DECOUPLED

    def two_way_shifter(self) -> Rows:
        yield "74LVC8T245 VCCA", "5 V", DECOUPLED
        yield "74LVC8T245 VCCB", "3.3 V", DECOUPLED
        yield "74LVC8T245 GND", "GND"
        yield "74LVC8T245 /OE", "GND"
        yield "74LVC8T245 DIR", self.module["R/W"]
        for channel, signal in enumerate(DATA, 1):
            yield f"74LVC8T245 A{channel}", (
                self.module[signal] if signal in self.pi else "10 kΩ to GND")
            yield f"74LVC8T245 B{channel}", self.pi.get(signal, "10 kΩ to GND")

    def contrast(self) -> Rows:
        if "contrast" not in self.pi:
            yield "10 kΩ trimmer top", "5 V"
            yield "10 kΩ trimmer wiper", self.module["V0"]
            yield "10 kΩ trimmer bottom", "GND"
            return
        yield self.pi["contrast"], "27 kΩ to 3.3 V"
        yield "MCP6002 pin 1 (OUT)", self.module["V0"]
        yield "MCP6002 pin 2 (IN-)", "MCP6002 pin 1 (OUT)"
        yield "MCP6002 pin 3 (IN+)", f"10 kΩ to {self.pi['contrast']}", "1 µF to GND"
        yield "MCP6002 pin 4 (VSS)", "GND"
        yield "MCP6002 pin 5 (IN+)", "GND"
        yield "MCP6002 pin 6 (IN-)", "MCP6002 pin 7 (OUT)"
        yield "MCP6002 pin 8 (VDD)", "5 V", DECOUPLED

    def on_i2c(self) -> Rows:
        yield self.module[self.names[0]], self.pi.get("reset", self.module["VDD"])
        pull_up = [] if self.has_pull_ups else ["4.7 kΩ to 3.3 V"]
        for signal in "SDA", "SCL":
            yield self.module[signal], self.pi[signal], *pull_up
        yield self.module["VSS"], "GND"

    def dem16207(self) -> Rows:
        vdd, vout = self.module["VDD"], self.module["VOUT"]
        yield from self.on_i2c()
        if self.display.supply_mv() <= 3500:  # the driver turns the booster on
            yield vdd, "3.3 V"
            yield self.module["CAP1+"], f"1 µF to {self.module['CAP1-']}"
            yield vout, f"1 µF to {vdd}"
            yield from self.supply(3300)
            return
        yield vout, "5 V"
        if self.display.supply_mv() == 5000:
            yield vdd, "5 V"
            return
        yield vdd, "150 Ω to 5 V", "10 µF to GND"
        yield "TL431 K", vdd
        yield "TL431 REF", f"6.8 kΩ to {vdd}", "10 kΩ to GND"
        yield "TL431 A", "GND"
        yield ("The 10 µF has its + at VDD. Measure 4.2 V there before you connect the module.",)
        yield from self.supply(4200)

    def dem24253(self) -> Rows:
        yield from self.on_i2c()
        yield self.module["VDD"], "3.3 V", DECOUPLED
        for name in "V0", "V1", "V2", "V3", "V4", "VOUT":
            yield self.module[name], "1 µF to GND"
        yield self.module["CAP1P"], f"1 µF to {self.module['CAP1N']}"
        yield "6.2 V Zener K", self.module["VOUT"]
        yield "6.2 V Zener A", "GND"
        yield "1 MΩ trimmer top", self.module["V0"]
        yield "1 MΩ trimmer wiper", self.module["VR"]
        yield "1 MΩ trimmer bottom", "330 kΩ to GND"
        yield ("Never put a capacitor on pins 12 and 13. The Zener diode's ring marks its K.",)
        yield ("Use a multi-turn trimmer. Start at its top, and turn it until V0 is 4.5 V.",)
        if "contrast" in self.pi:
            yield (f"No circuit is known for the contrast signal on {self.pi['contrast']}. "
                   "Never join it to the module.",)
        yield from self.supply(3300)

    def backlight(self) -> Rows:
        if self.model in LED_RESISTORS:
            cathode = "Backlight K"
            yield "Backlight A", f"{LED_RESISTORS[self.model]} to 5 V"
        else:
            cathode = self.module["LED K"]
            yield self.module["LED A"], "5 V"
            yield ("Most other makers' modules have LED A on pin 15 and LED K on pin 16.",)
        if "backlight" in self.pi:
            yield "BC337-40 C", cathode
            yield "BC337-40 B", f"1 kΩ to {self.pi['backlight']}"
            yield "BC337-40 E", "GND"
        else:
            yield cathode, "GND"


def print_circuit(display: Display) -> None:
    rows = list(Circuit(display).rows())
    for pin, *places in rows:
        if places:
            print(f"  {pin:29} -> {'; '.join(places)}")
    for remark, *places in rows:
        if not places:
            print(f"  {remark}")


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
        print_circuit(display)
        print()
    print("Unplug the Pi while you wire. 3.3 V is header pin 1, 5 V is pin 2, and GND is pin 6.\n"
          "A pin goes to every place in its row, and a pin that is not named stays open.\n"
          "Leave out no part: the Pi's pins take 3.3 V at most. The manual has pictures.")
    return 0
