# SPDX-License-Identifier: GPL-2.0
"""The lines of config.txt, as the firmware reads them."""

from __future__ import annotations

import re
from pathlib import Path
from typing import Iterator, NamedTuple

OUR_OVERLAY = re.compile(r"dem\d", re.IGNORECASE)
LINE_LIMIT = 98  # the firmware drops the rest of a config.txt line

# The boards to which each [filter] of config.txt applies
MODEL_FILTERS = {
    "pi0": r"Zero", "pi0w": r"Zero (2 )?W", "pi02": r"Zero 2",
    "pi1": r"Pi Model|Compute Module( Rev|$)", "pi2": r"Pi 2 ",
    "pi3": r"(Pi|Module) 3", "pi3+": r"(Pi|Module) 3.*(Plus|\+)",
    "pi4": r"(Pi|Module) 4", "pi400": r"Pi 400", "pi5": r"(Pi|Module) 5", "pi500": r"Pi 500",
    "cm0": r"Module 0", "cm1": r"Module( Rev|$)", "cm3": r"Module 3",
    "cm3+": r"Module 3.*(Plus|\+)", "cm4": r"Module 4(?!S)", "cm4s": r"Module 4S",
    "cm5": r"Module 5",
}


def read(path: Path) -> str:
    """The text of a file, or "" if there is no such file."""
    try:
        return path.read_text("utf-8", "replace").rstrip("\0\n")
    except (FileNotFoundError, NotADirectoryError):
        return ""


class Line(NamedTuple):
    place: str
    text: str
    excluded_by: str  # the filter that keeps this line from this board, if any

    def setting(self) -> tuple[str, str]:
        key, _, value = re.split(r"\s#", self.text[:LINE_LIMIT])[0].partition("=")
        return key.strip(), value.strip()

    def is_ours(self) -> bool:
        key, value = self.setting()
        return key == "dtoverlay" and bool(OUR_OVERLAY.match(value))


def read_config(path: Path, model: str, filters: dict[str, str], depth: int = 0) -> Iterator[Line]:
    """Filters that depend on more than the model are taken to apply."""
    for number, text in enumerate(read(path).splitlines(), 1):
        text = text.strip()
        name = text[1:].partition("]")[0].lower() if text.startswith("[") else ""
        if name == "all":
            filters.clear()
        elif name in ("none", "tryboot"):
            filters[name] = name
        elif name in MODEL_FILTERS:
            filters["model"] = "" if re.search(MODEL_FILTERS[name], model) else name
        elif text.startswith("include ") and not any(filters.values()) and depth < 8:
            yield from read_config(path.parent / text.split()[1], model, filters, depth + 1)
        elif text and text[0] not in "#[":
            yield Line(f"{path.name} line {number}", text, max(filters.values(), default=""))
