# SPDX-License-Identifier: GPL-2.0
"""The running system."""

from __future__ import annotations

import contextlib
import os
import re
from pathlib import Path

from .config import Board, read
from .devicetree import VENDOR, Display, Node, Tree, read_folder
from .plan import Boot, NotChecked, Plan

__all__ = ["NotApplicable", "NotChecked", "System", "shipped"]


class NotApplicable(NotChecked):
    """A check has no subject here, or another check reports why it cannot be made."""


def shipped(name: str, in_clone: str) -> Path:
    """One of demlcd's files, which is installed beside the doctor."""
    folder = Path(__file__).resolve().parents[1]
    return folder / name if (folder / name).exists() else folder.parent / in_clone


class System:
    """The facts that more than one check needs."""

    def __init__(self, root: Path, before_reboot: bool) -> None:
        self.root, self.before_reboot = root, before_reboot
        self.findings: list[str] = []
        self.release = read(root / "proc/sys/kernel/osrelease")
        self.live_folder = root / "sys/firmware/devicetree/base"
        self.live = Tree(read_folder(self.live_folder) if self.live_folder.is_dir() else Node())
        revision = re.findall(r"^Revision\s*: ([\da-f]+)$", read(root / "proc/cpuinfo"), re.M)
        self.board = Board(self.live.root.strings("model")[0],
                           int(revision[0], 16) if revision else
                           sum((self.live.root.find("system") or Node()).cells("linux,revision")),
                           self.live.root.strings("serial-number")[0].lower())
        self.files = self.find_boot()
        self.planned: Plan | None = None

    def is_pi(self) -> bool:
        return "Raspberry Pi" in self.board.model or bool(self.files)

    def unmounted(self) -> str:
        """The place of the boot partition, if it should be mounted and is not."""
        wanted, mounted = (re.findall(r"^[^#\s]\S*\s+(/boot(?:/firmware)?)/?\s+vfat", table, re.M)
                           for table in (read(self.root / "etc/fstab"),
                                         read(self.root / "proc/mounts")))
        missing = wanted and not mounted and not any(self.root.glob(f"{wanted[0][1:]}/*.dtb"))
        return str(wanted[0]) if missing else ""

    def find_boot(self) -> Boot | None:
        """Where the partition has moved to /boot/firmware, /boot/config.txt only says so."""
        for folder in () if self.unmounted() else (self.root / "boot/firmware", self.root / "boot"):
            file = folder / "config.txt"
            if file.is_file() and "has moved to /boot/firmware" not in read(file):
                return Boot(folder, self.board)
        return None

    def boot(self) -> Boot:
        if not self.files:
            raise NotApplicable
        return self.files

    def plan(self) -> Plan:
        self.planned = self.planned or Plan(self.boot(), self.live.root.strings("compatible"))
        return self.planned

    def next_tree(self) -> Tree | None:
        with contextlib.suppress(NotChecked, OSError):
            return self.plan().tree
        return None

    def edited(self) -> bool:
        """Whether the firmware may find other files than it did at this boot."""
        booted = re.search(r"^btime (\d+)", read(self.root / "proc/stat"), re.M)
        return not booted or any(file.stat().st_mtime > int(booted[1])
                                 for file in self.plan().files if file.exists())

    def reboot(self) -> str:
        """The advice for a running system that differs from its files."""
        if not self.edited():
            return ("The files have not changed since the firmware read them. "
                    "'sudo vclog -m' shows what it made of them.")
        due = "A reboot is due."
        ready = all(finding.endswith(due) for finding in self.findings)
        return due if ready else "Mend what is listed above, and reboot."

    def displays(self) -> list[Display]:
        """Those of this boot. One that was made with new_device gets a node, outside the tree."""
        found = self.live.displays()
        for device in sorted(self.root.glob("sys/bus/i2c/devices/*-*")):
            name = read(device / "name")
            if re.match(r"dem\d", name) and not (device / "of_node").exists():
                node = Node(device.name)
                node.properties["compatible"] = f"{VENDOR}{name}\0".encode()
                node.put("reg", 0, int(device.name.partition("-")[2], 16))
                found.append(Display(self.live, node))
        return found

    def device(self, node: Node | None) -> Path | None:
        """The folder in /sys of the device that the kernel has made for a node."""
        if node and node.parent is node:
            return self.root / "sys/bus/i2c/devices" / node.name
        wanted = node and Path(f"{self.live_folder}{node.path()}").resolve()
        return next((link.parent for bus in ("i2c", "platform")
                     for link in self.root.glob(f"sys/bus/{bus}/devices/*/of_node")
                     if link.resolve() == wanted), None)

    def settings(self, display: Display) -> Path | None:
        """The folder of a bound display's settings, which has the name of its file in /dev."""
        device = self.device(display.node)
        return next(device.glob("misc/*"), None) if device else None

    def log(self, device: Path) -> list[str]:
        """What the driver has said about a device."""
        records = b""
        with open(os.open(self.root / "dev/kmsg", os.O_RDONLY | os.O_NONBLOCK), "rb", 0) as kmsg:
            while record := kmsg.read(8192):
                records += record
        return re.findall(rf";demlcd\w* {re.escape(device.name)}: (.*)",
                          records.decode(errors="replace"))
