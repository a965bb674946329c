# SPDX-License-Identifier: GPL-2.0
"""The running system, and the one that the next boot will bring."""

from __future__ import annotations

import contextlib
import os
import re
import struct
from pathlib import Path

from .config import Line, read, read_config
from .devicetree import Display, Node, Tree, read_blob, read_folder
from .overlays import link_overlay, merge_overlay, set_parameter, to_number


class NotChecked(Exception):
    """A check cannot be made here. The message says why."""


class Plan:
    """The device tree that the next boot will have, and what the firmware will refuse."""

    def __init__(self, system: System) -> None:
        self.system = system
        self.tree = Tree(system.base_tree())
        self.errors: list[str] = []
        self.audio: Line | None = None

        # Each dtparam line belongs to the dtoverlay line before it.
        group: list[Line] = []
        for line in system.active_lines():
            if line.setting()[0] == "dtoverlay":
                self.apply(group)
                group = []
            if line.setting()[0] in ("dtoverlay", "dtparam"):
                group.append(line)
        self.apply(group)

    def load(self, name: str) -> Node:
        # On some boards, overlay_map.dtb names a stand-in.
        with contextlib.suppress(OSError, ValueError):
            entry = read_blob(self.system.overlay_file("overlay_map.dtb")).find(name) or Node()
            name = entry.strings(self.tree.root.strings("compatible")[-1].split(",")[-1])[0] or name
        overlay = read_blob(self.system.overlay_file(name + ".dtbo"))
        link_overlay(self.tree, overlay)
        return overlay

    def apply(self, group: list[Line]) -> None:
        ours, overlay, name = bool(group) and group[0].is_ours(), Node(), ""
        before = len(self.tree.displays()) if ours else 0
        try:
            for line in group:
                key, value = line.setting()
                if key == "dtoverlay":
                    name, value = (re.split("[,:]", value, maxsplit=1) + [""])[:2]
                    overlay = self.load(name) if name else Node()
                for word in filter(None, value.split(",")):
                    error = self.set(overlay, line, word)
                    if error and ours:
                        self.errors.append(f"{line.place}: {name} {error}")
            merge_overlay(self.tree, overlay)
            if ours and len(self.tree.displays()) == before:
                self.errors.append(f"{group[0].place}: {name} replaces an earlier display. Remove "
                                   "one of the lines, or give each its own E pin or address.")
        except FileNotFoundError:
            pass  # check_overlay_files reports it
        except (ValueError, LookupError, struct.error) as error:
            if ours:
                self.errors.append(f"{group[0].place}: the firmware will refuse {name}, because "
                                   f"{error}. Correct the line, or reinstall demlcd.")

    def set(self, overlay: Node, line: Line, word: str) -> str:
        """Returns what is wrong with the parameter, if anything."""
        name, equals, value = word.partition("=")
        value = value if equals else "on"
        known, base = overlay.table("__overrides__"), self.tree.root.table("__overrides__")
        try:
            if name == "audio":
                self.audio = line if to_number(value) else None
            if name in known or name in base:
                set_parameter(self.tree, overlay if name in known else self.tree.root, name, value)
            elif base or line.setting()[0] == "dtoverlay":
                return f"has no parameter '{name}'. {closest(name, [*known])}"
        except ValueError as error:
            return f"cannot take '{word}': {error}. Correct the value."
        return ""


def closest(word: str, choices: list[str]) -> str:
    import difflib  # slow to load on a small Pi, and seldom needed

    matches = difflib.get_close_matches(word.lower(), choices, 1)
    return f"Did you mean {matches[0]}?" if matches else f"Choose from {', '.join(choices)}."


class System:
    """The facts that more than one check needs."""

    def __init__(self, root: Path, before_reboot: bool) -> None:
        self.root, self.before_reboot = root, before_reboot
        self.release = read(root / "proc/sys/kernel/osrelease")
        self.live_folder = root / "sys/firmware/devicetree/base"
        self.live = Tree(read_folder(self.live_folder) if self.live_folder.is_dir() else Node())
        self.model = self.live.root.strings("model")[0]
        self.boot = root / ("boot/firmware" if (root / "boot/firmware").is_dir() else "boot")
        self.planned: Plan | None = None

    def lines(self) -> list[Line]:
        if not (self.boot / "config.txt").exists():
            raise NotChecked(f"there is no {self.boot / 'config.txt'}")
        return list(read_config(self.boot / "config.txt", self.model, {}))

    def active_lines(self) -> list[Line]:
        return [line for line in self.lines() if not line.excluded_by]

    def setting(self, key: str, default: str = "") -> str:
        return dict(line.setting() for line in self.active_lines()).get(key, default)

    def overlay_file(self, name: str) -> Path:
        """The firmware heeds os_prefix for overlays only if it finds a README with them."""
        shared = self.setting("overlay_prefix", "overlays/")
        prefixed = ("" if shared.startswith("/") else self.setting("os_prefix")) + shared
        found = (self.boot / (prefixed + "README").lstrip("/")).exists()
        return self.boot / ((prefixed if found else shared) + name).lstrip("/")

    def base_tree(self) -> Node:
        """The firmware's tree for this board, or failing that for one with the same chip."""
        prefix, chosen = self.setting("os_prefix").lstrip("/"), self.setting("device_tree")
        names = [prefix + chosen] if chosen else [prefix + "bcm*.dtb", "bcm*.dtb"]
        files = [file for name in names for file in sorted(self.boot.glob(name.lstrip("/")))]
        for compatible in filter(None, self.live.root.strings("compatible")):
            for file in files:
                if compatible.encode() + b"\0" in file.read_bytes():
                    with contextlib.suppress(ValueError):
                        return read_blob(file)
        raise NotChecked(f"{self.boot} has no device tree for this board")

    def plan(self) -> Plan:
        self.planned = self.planned or Plan(self)
        return self.planned

    def trees(self) -> list[Tree]:
        """The running system's tree unless it is about to go, and the next boot's if known."""
        if self.before_reboot:
            return [self.plan().tree]
        with contextlib.suppress(NotChecked, OSError):
            return [self.live, self.plan().tree]
        return [self.live]

    def device(self, node: Node | None) -> Path | None:
        """The folder in /sys of the device that the kernel has made for a node."""
        wanted = node and Path(f"{self.live_folder}{node.path()}").resolve()
        return next((link.parent for bus in ("i2c", "platform")
                     for link in self.root.glob(f"sys/bus/{bus}/devices/*/of_node")
                     if link.resolve() == wanted), None)

    def settings(self, display: Display) -> Path | None:
        """The folder of a working display's settings, which has the name of its file in /dev."""
        device = self.device(display.node)
        return next(device.glob("misc/*"), None) if device else None

    def log(self, device: Path) -> list[str]:
        """What the driver has said about a device."""
        messages = []
        kmsg = os.open(self.root / "dev/kmsg", os.O_RDONLY | os.O_NONBLOCK)
        with contextlib.suppress(BlockingIOError):
            while record := os.read(kmsg, 8192).decode(errors="replace"):
                messages += re.findall(rf";demlcd\w* {re.escape(device.name)}: (.*)", record)
        os.close(kmsg)
        return messages
