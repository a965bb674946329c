# SPDX-License-Identifier: GPL-2.0
"""Overlays and their parameters, applied as the firmware applies them."""

from __future__ import annotations

import re
import struct

from .devicetree import Node, Tree

# One effect of a parameter: a node, its property, the kind of value, and a constant or a table
OVERRIDE = re.compile(rb"(....)([^\0={.;:#?!\[]*)([.;:#]\d+|[?!\[]|)"
                      rb"(?:=([^\0]+)|\{((?:=\0....|'[^']*'|[^}])*)\}|(=))?\0", re.DOTALL)
TABLE_ENTRY = re.compile(rb"([^=,\0]*)(?:=(?:\0(....)|'([^']*)'|([^,\0]*)))?[,\0]*", re.DOTALL)
WORDS = {"y": 1, "yes": 1, "on": 1, "true": 1, "n": 0, "no": 0, "off": 0, "false": 0,
         "down": 1, "up": 2}


def to_number(value: str) -> int:
    if value in WORDS:
        return WORDS[value]
    try:
        return int(value, 8 if re.fullmatch(r"0\d+", value) else 0) if value else 0
    except ValueError:
        raise ValueError("it must be a number, or on or off") from None


def look_up(table: bytes, key: str) -> str:
    entries = {}
    for entry in TABLE_ENTRY.finditer(table):
        name, cell, quoted, plain = entry.groups()
        if cell:
            entries[name.decode()] = str(int.from_bytes(cell, "big"))
        elif entry[0]:
            entries[name.decode()] = (quoted or plain or b"").decode() if b"=" in entry[0] else key
    if key not in entries and "" not in entries:
        raise ValueError("it must be one of " + ", ".join(entries))
    return entries.get(key, entries.get("", ""))


def set_property(node: Node, name: str, kind: str, value: str) -> None:
    if kind in ("?", "!"):
        node.properties.pop(name, None)
        if bool(to_number(value)) == (kind == "?"):
            node.properties[name] = b""
    elif kind[1:]:
        if name == "reg" and "@" in node.name:
            node.name = f"{node.name.split('@')[0]}@{to_number(value):x}"
        if name != "reg" or name in node.properties:
            node.put(name, int(kind[1:]), to_number(value), 2 ** ".;:#".index(kind[0]))
    elif name == "name":
        node.name = value
    elif name == "status" and value not in ("okay", "disabled"):
        node.properties[name] = b"okay\0" if to_number(value) else b"disabled\0"
    else:
        node.properties[name] = value.encode() + b"\0"


def set_parameter(tree: Tree, root: Node, name: str, given: str) -> None:
    """Apply a parameter of root, which is the tree's own or that of an overlay."""
    data = root.table("__overrides__")[name]
    while match := OVERRIDE.match(data):
        phandle, target, kind, constant, table, constant_follows = match.groups()
        data, value = data[match.end():], given
        if not any(phandle):
            on = bool(to_number(given)) if re.fullmatch(r"\d+", given) else WORDS.get(given, 1)
            for how, number in re.findall(r"([-+=!])(\d+)", match[0][4:].decode()):
                for body in (root.find(f"fragment@{number}") or Node()).children:
                    wanted = {"+": True, "-": False, "=": on, "!": not on}[how]
                    body.name = "__overlay__" if wanted else "__dormant__"
            continue
        if constant_follows and kind not in (b"", b"["):
            value, data = str(int.from_bytes(data[:4], "big")), data[4:]
        elif constant_follows and not kind:
            constant, _, data = data.partition(b"\0")
        if constant is not None or table is not None:
            value = look_up(table, given) if table else constant.decode()
        set_property(tree.phandles[int.from_bytes(phandle, "big")], target.decode(),
                     kind.decode(), value)


def link_overlay(tree: Tree, overlay: Node) -> None:
    """Move the overlay's phandles past the tree's, and fill in the labels that it uses."""
    shift = max(tree.phandles, default=0)
    for node in overlay.walk():
        for phandle in node.cells("phandle"):
            node.put("phandle", 0, phandle + shift)
            tree.phandles[phandle + shift] = node

    for fixups in (overlay.find("__local_fixups__") or Node()).walk():
        node = overlay.find(fixups.path().replace("/__local_fixups__", "")) or Node()
        for name in fixups.properties:
            for at in fixups.cells(name):
                node.put(name, at, struct.unpack_from(">I", node.properties[name], at)[0] + shift)

    for label, places in overlay.table("__fixups__").items():
        target = tree.named("__symbols__", label)
        if not target:
            raise ValueError(f"this board has no {label}")
        for place in places.decode().rstrip("\0").split("\0"):
            path, name, offset = place.split(":")
            (overlay.find(path) or Node()).put(name, int(offset), sum(target.cells("phandle")))


def merge_node(tree: Tree, source: Node, target: Node) -> None:
    for phandle in source.cells("phandle"):
        tree.phandles[phandle] = target
    target.properties.update(item for item in source.properties.items()
                             if item[0] != "phandle" or not target.cells("phandle"))
    for child in source.children:
        merge_node(tree, child, target.find(child.name) or Node(child.name, target))


def merge_overlay(tree: Tree, overlay: Node) -> None:
    for fragment in overlay.children:
        body, path = fragment.find("__overlay__"), fragment.strings("target-path")[0]
        if not body:
            continue
        target = tree.named("aliases", path) if path else tree.follow(fragment, "target")
        if not target:
            raise ValueError(f"this board has no {path or 'such bus'}")
        merge_node(tree, body, target)
