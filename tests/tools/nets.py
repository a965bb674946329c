#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0
"""nets.py [SVG]: follow the wires of a picture, or of a list from demlcd-doctor --wiring on stdin.

Prints the circuit in a form that is the same for both: "PIN = PIN" for pins that are joined, and
"PIN <VALUE> PIN" for a resistor or a capacitor. A wire that ends nowhere is an error.
"""

import re
import sys
from collections import Counter
from xml.etree import ElementTree

RAILS = {"5 V", "3.3 V", "GND"}


def read_picture(path):
    wires, parts, uses, ends = [], [], Counter(), []
    for element in (element.attrib for element in ElementTree.parse(path).iter()):
        points = element.get("points" if "data-wire" in element else "data-at", "").split()
        name = element.get("data-terminal") or element.get("data-rail")
        uses.update(set(points))
        if "data-wire" in element or name in RAILS:
            ends += [points[0], points[-1]]
        if "data-value" in element:
            parts.append((element["data-value"], *points))
        elif points:
            # The Pi's supply pins are the rails themselves.
            names = [re.sub(r"^header pin \d+ \((5 V|3.3 V|GND)\)", r"\1", name)] if name else []
            wires.append(points + names)
    if loose := [point for point in ends if uses[point] < 2]:
        sys.exit(f"wires end nowhere at {' '.join(loose)}")
    return wires, parts


def read_list(text):
    wires, parts = [], []
    for pin, places in re.findall(r"^ *(.*?) +-> (.*)", text, re.MULTILINE):
        for place in places.split("; "):
            value, _, other = place.rpartition(" to ")
            if value:
                parts.append((value, pin, other))
            else:
                wires.append([pin, other])
    return wires, parts


def describe(wires, parts):
    nets = []
    for wire in map(set, wires):
        joined = [net for net in nets if net & wire]
        nets = [net for net in nets if not net & wire] + [wire.union(*joined)]

    def pins(net):
        return sorted(name for name in net if not re.fullmatch(r"\d+,\d+", name))

    def place(end):
        net = next((net for net in nets if end in net), {end})
        return " = ".join(pins(net & RAILS or net))

    for net in nets:
        rails = pins(net & RAILS)
        if len(rails) > 1:
            sys.exit(f"short circuit between {' and '.join(rails)}")
        if rails:
            yield from (f"{pin} = {rails[0]}" for pin in pins(net - RAILS))
        elif len(pins(net)) > 1:
            yield " = ".join(pins(net))
    for value, *ends in parts:
        yield f" <{value}> ".join(sorted(map(place, ends), key=lambda end: ("GPIO" in end, end)))


circuit = read_picture(sys.argv[1]) if sys.argv[1:] else read_list(sys.stdin.read())
lines = sorted(describe(*circuit))
if not lines:
    sys.exit("no wires")
print(*lines, sep="\n")
