#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""nets.py SVG: follow the wires in one of the manual's pictures.

Prints PART|PIN|NAME|NET|SOURCE for each terminal. Terminals with the same NET are joined. SOURCE
is the supply or the pin that drives the terminal, and the parts on the way, or "-" if there is
none. A short circuit, or a wire that ends nowhere, is an error.
"""

import sys
from collections import Counter
from typing import NamedTuple
from xml.etree import ElementTree

# For each kind of part, the input that each of its outputs follows
INPUTS = {
    "74AHCT245": {str(20 - pin): str(pin) for pin in range(2, 10)},
    "MCP6002": {"1": "3"},
    "Level shifter": {"HV1": "LV1", "HV2": "LV2"},
    "BC337-40": {"C": "B"},
    "resistor": {"1": "2", "2": "1"},
}


class Terminal(NamedTuple):
    part: str
    pin: str
    name: str
    at: str


class Circuit:
    def __init__(self, path: str) -> None:
        elements = [element.attrib for element in ElementTree.parse(path).iter()]
        self.terminals = [Terminal(e["data-part"], e["data-pin"], e["data-name"], e["data-at"])
                          for e in elements if "data-part" in e]
        self.rails = [(e["data-rail"], e["data-at"]) for e in elements if "data-rail" in e]
        self.wires = [e["points"].split() for e in elements if "data-wire" in e]

        self.joined_to: dict[str, str] = {}
        for wire in self.wires:
            for point in wire[1:]:
                if self.net(point) != self.net(wire[0]):
                    self.joined_to[self.net(point)] = self.net(wire[0])

    def net(self, point: str) -> str:
        while point in self.joined_to:
            point = self.joined_to[point]
        return point

    def on_net(self, net: str) -> list[Terminal]:
        return [terminal for terminal in self.terminals if self.net(terminal.at) == net]

    def driver(self, net: str) -> str | None:
        names = {name for name, at in self.rails if self.net(at) == net}
        for part, pin, name, _ in self.on_net(net):
            if name and (part == "Pi" or (part == "Backpack" and pin.isdigit())):
                names.add(name)
        if len(names) > 1:
            sys.exit(f"short circuit between {' and '.join(sorted(names))}")
        return names.pop() if names else None

    def source(self, net: str, passed: frozenset[str] = frozenset()) -> str | None:
        if driver := self.driver(net):
            return driver

        for part, pin, _, _ in self.on_net(net):
            kind = part.split(" at ")[0]
            if part in passed or pin not in INPUTS.get(kind, {}):
                continue
            before = next(t for t in self.terminals if (t.part, t.pin) == (part, INPUTS[kind][pin]))
            if found := self.source(self.net(before.at), passed | {part}):
                return f"{found}, {before.name if kind == 'resistor' else kind}"
        return None

    def loose_ends(self) -> list[str]:
        uses = Counter(point for wire in self.wires for point in set(wire))
        uses.update(terminal.at for terminal in self.terminals)
        uses.update(at for _, at in self.rails)
        ends = [wire[end] for wire in self.wires for end in (0, -1)]
        ends += [at for _, at in self.rails]
        return [point for point in ends if uses[point] < 2]


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)

    circuit = Circuit(sys.argv[1])
    if loose := circuit.loose_ends():
        sys.exit(f"wires end nowhere at {' '.join(loose)}")
    for part, pin, name, at in circuit.terminals:
        net = circuit.net(at)
        print(part, pin, " ".join(name.split()), net, circuit.source(net) or "-", sep="|")


if __name__ == "__main__":
    main()
