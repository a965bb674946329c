# SPDX-License-Identifier: GPL-2.0
"""What the firmware will make of the boot partition."""

from __future__ import annotations

import contextlib
import re
import struct
from pathlib import Path

from .config import DIRECTIVE, Board, Line, Origin, read, read_config
from .devicetree import Node, Tree, read_blob
from .overlays import link_overlay, merge_overlay, set_parameter

REINSTALL = "Run 'sudo make install' in demlcd's folder, or reinstall its package."
BASE = "the board"


class NotChecked(Exception):
    """A check cannot be made here. The message says why."""


def closest(word: str, choices: list[str]) -> str:
    import difflib  # slow to load on a small Pi, and seldom needed

    matches = difflib.get_close_matches(word.lower(), choices, 1)
    return f"Did you mean {matches[0]}?" if matches else f"Choose from {', '.join(choices)}."


class Boot:
    """The files of the boot partition."""

    def __init__(self, folder: Path, board: Board) -> None:
        self.folder = folder
        self.lines = read_config(folder / "config.txt", board)
        self.active = [line for line in self.lines if not line.excluded_by]
        self.settings = dict(map(Line.setting, self.active))
        self.prefix = self.settings.get("os_prefix", "").lstrip("/")
        name = self.settings.get("cmdline", "cmdline.txt").lstrip("/")
        prefixed = folder / (self.prefix + name)
        self.cmdline = prefixed if prefixed.exists() else folder / name

    def overlay_file(self, name: str) -> Path:
        """The firmware heeds os_prefix for overlays only if it finds a README with them."""
        shared = self.settings.get("overlay_prefix", "overlays/")
        prefixed = (shared if shared.startswith("/") else self.prefix + shared).lstrip("/")
        found = (self.folder / (prefixed + "README")).exists()
        return self.folder / ((prefixed if found else shared.lstrip("/")) + name)

    def tree_files(self) -> list[Path]:
        if chosen := self.settings.get("device_tree"):
            return [self.folder / (self.prefix + chosen).lstrip("/")]
        return sorted(self.folder.glob(self.prefix + "bcm*.dtb")) + sorted(
            self.folder.glob("bcm*.dtb"))

    def base_tree(self, compatible: list[str]) -> Node:
        """The tree for this board, or failing that for one with the same chip."""
        for name in filter(None, compatible):
            for file in self.tree_files():
                with contextlib.suppress(FileNotFoundError, ValueError):
                    if name.encode() + b"\0" in file.read_bytes():
                        return read_blob(file)
        raise NotChecked(f"{self.folder} has no device tree for this board")

    def suits_another_board(self, parameter: str) -> bool:
        for file in self.tree_files():
            with contextlib.suppress(ValueError):
                if (parameter.encode() + b"\0" in file.read_bytes()
                        and parameter in read_blob(file).table("__overrides__")):
                    return True
        return False


class Plan:
    """The device tree that the next boot will have, and what goes wrong on the way to it."""

    def __init__(self, boot: Boot, compatible: list[str]) -> None:
        self.boot, self.tree = boot, Tree(boot.base_tree(compatible))
        self.chip = next((chip for chip in ("bcm2711", "bcm2712") if "brcm," + chip in compatible),
                         "bcm2835")
        self.files = {boot.cmdline, *(line.file for line in boot.active)}
        self.errors: list[str] = []
        self.takers: dict[Origin, str] = {}  # for each parameter: an overlay, BASE or nobody
        self.our_parameters: dict[str, Line] = {}
        self.our_lines: list[Line] = []  # those in the scope of one of our overlays

        # A dtparam line belongs to the dtoverlay line before it, whatever stands between them.
        scopes: list[list[Line]] = [[]]
        for line in boot.active:
            if line.setting()[0] == "dtoverlay":
                scopes.append([line])
            elif line.setting()[0] == "dtparam":
                scopes[-1].append(line)
            else:
                self.takers[Origin(line, re.sub(r"^dtparam\W+", "", line.text))] = ""
        for scope in filter(None, scopes):
            self.apply(scope)
        self.find_strays()
        self.set_up_serial_port()

    def cmdline(self) -> str:
        chosen = self.tree.root.find("chosen") or Node()
        return f"{chosen.strings('bootargs')[0]} {read(self.boot.cmdline)}"

    def load(self, name: str) -> tuple[Node, list[str]]:
        """The map may name a stand-in for this chip, and parameters to go with it."""
        entry, words = None, []
        with contextlib.suppress(OSError, ValueError):
            entry = read_blob(self.boot.overlay_file("overlay_map.dtb")).find(name)
        if entry:
            key = self.chip if self.chip in entry.properties else "renamed"
            if key not in entry.properties:
                raise ValueError("it is not for this board")
            name, *words = (entry.strings(key)[0] or name).split(",")
        file = self.boot.overlay_file(name + ".dtbo")
        self.files.add(file)
        overlay = read_blob(file)
        link_overlay(self.tree, overlay)
        return overlay, words

    def apply(self, scope: list[Line]) -> None:
        first, overlay, name = scope[0], Node(), ""
        words = [Origin(line, word) for line in scope for word in line.setting()[1].split(",")]
        if first.setting()[0] == "dtoverlay":
            name, _, word = words[0].word.partition(":")
            words[0] = Origin(first, word)
        ours = first.is_ours() and not first.fault()

        def refuse(error: Exception) -> None:
            if ours and not isinstance(error, FileNotFoundError):  # that has its own check
                self.errors.append(f"{first}: the firmware will refuse {name}, because {error}. "
                                   "Correct the line, or reinstall demlcd.")

        try:
            if name not in ("", "none"):
                overlay, implied = self.load(name)
                words[:0] = [Origin(first, word) for word in implied]
        except (OSError, ValueError, LookupError, struct.error) as error:
            refuse(error)
            ours = False
        if first.is_ours():
            self.our_lines += scope
            self.our_parameters.update(dict.fromkeys(overlay.table("__overrides__"), first))

        for origin in words:
            complaint = origin.word and self.set(overlay, name, origin)
            if ours and origin.line.fault() and self.takers.get(origin) != BASE:
                self.errors.append(f"{origin.line} {origin.line.fault()}")
            elif ours and complaint:
                self.errors.append(f"{origin.line}: {name} {complaint}")

        names = [origin.word.partition("=")[0] for origin in words]
        for origin in words[:names.index("mcp23008")] if ours and "mcp23008" in names else []:
            if origin.word.startswith(("addr=", "pin_bl=")):
                self.errors.append(f"{origin} is undone by mcp23008. Put mcp23008 before it.")

        earlier, origin = self.tree.displays(), Origin(first, name)
        try:
            merge_overlay(self.tree, overlay, origin)
        except (ValueError, LookupError) as error:
            refuse(error)
        for display in earlier:
            if display.node.origins.get("compatible") == origin:
                self.errors.append(f"{origin} takes over the node of {display.origin or BASE}. "
                                   "Remove one of them, or give each its own E pin or address.")

    def set(self, overlay: Node, overlay_name: str, origin: Origin) -> str:
        """The overlay has the first claim to a parameter. Returns what is wrong, if anything."""
        name = origin.word.partition("=")[0]
        self.takers[origin] = ""
        for root, taker in (overlay, overlay_name), (self.tree.root, BASE):
            if name in root.table("__overrides__"):
                try:
                    set_parameter(self.tree, root, origin)
                except (ValueError, LookupError) as error:
                    return f"cannot take '{origin.word}': {error}. Correct the value."
                self.takers[origin] = taker
                return ""
        # Linux's own trees have no parameters, so there is no telling what is meant for them.
        if not origin.line.is_ours() and (not self.tree.root.table("__overrides__")
                                          or self.boot.suits_another_board(name)):
            return ""
        return f"has no parameter '{name}'. {closest(name, [*overlay.table('__overrides__')])}"

    def find_strays(self) -> None:
        """Our parameters, in places where they reach nothing. A bus's name may mean the bus."""
        for origin, taker in self.takers.items():
            name, line = re.split(r"[\s=,]", origin.word)[0], origin.line
            if (taker or name not in self.our_parameters or re.match(r"i2c\d", name)
                    or line in self.our_lines or line.setting()[0] == "dtoverlay"):
                continue
            fault = DIRECTIVE.match(line.text) and line.fault()
            self.errors.append(f"{line} {fault}" if fault else
                               f"{origin} is outside the scope of the display's overlay. Put it "
                               f"on a 'dtparam=' line right below {self.our_parameters[name]}.")

    def set_up_serial_port(self) -> None:
        """The firmware does this itself. A mini UART is off unless it is asked for."""
        port, wanted = self.tree.named("aliases", "serial0"), self.boot.settings.get("enable_uart")
        if port and wanted not in (None, "0"):
            port.properties["status"] = b"okay\0"
            port.origins["status"] = [Origin(line, line.text) for line in self.boot.active
                                      if line.setting()[0] == "enable_uart"][-1]
        elif port and not self.tree.muxed(port) and (
                wanted or "brcm,bcm2835-aux-uart" in port.strings("compatible")):
            port.properties["status"] = b"disabled\0"
