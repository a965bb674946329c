# SPDX-License-Identifier: GPL-2.0
"""The values that the driver would refuse, according to its device tree bindings."""

from __future__ import annotations

import importlib
from pathlib import Path
from typing import Any, Iterator

from .devicetree import Node
from .plan import REINSTALL, NotChecked

Schema = Any
Fault = tuple[str, str]  # a property, and what the binding asks of it

# These say nothing of values, or nothing that a parameter of an overlay can get wrong.
IGNORED = {"$id", "$schema", "title", "maintainers", "description", "examples", "select", "type",
           "default", "deprecated", "minItems", "maxItems", "additionalProperties",
           "unevaluatedProperties", "then", "else"}


class Bindings:
    """The part of JSON Schema that the bindings use. The rest counts as not checked."""

    def __init__(self, folder: Path) -> None:
        try:
            yaml = importlib.import_module("yaml")  # the other checks can do without it
        except ImportError:
            raise NotChecked("that needs the package python3-yaml") from None
        loader = getattr(yaml, "CSafeLoader", yaml.SafeLoader)
        self.files = {file.name: yaml.load(file.read_bytes(), loader)
                      for file in folder.glob("*.yaml")}

    def faults(self, node: Node) -> Iterator[Fault]:
        for schema in self.files.values():
            compatible = schema["properties"].get("compatible")
            if compatible and not any(self.of_value(compatible, node, "compatible")):
                return self.of_node(schema, node)
        raise NotChecked(f"{node.strings('compatible')[0]} has no binding. {REINSTALL[:-1]}")

    def of_node(self, schema: Schema, node: Node) -> Iterator[Fault]:
        def holds(part: Schema) -> bool:
            return not any(self.of_node(part, node))

        for keyword, rule in schema.items():
            if keyword == "properties":
                yield from ((name, demand) for name in rule if name in node.properties
                            for demand in self.of_value(rule[name], node, name))
            elif keyword == "required":
                yield from ((name, "must be given") for name in rule if name not in node.properties)
            elif keyword in ("dependencies", "dependentRequired"):
                yield from ((name, f"needs {other}") for name in rule if name in node.properties
                            for other in rule[name] if other not in node.properties)
            elif keyword == "$ref":
                yield from self.of_node(self.files.get(rule.rstrip("#"), {}), node)
            elif keyword == "allOf":
                yield from (fault for part in rule for fault in self.of_node(part, node))
            elif keyword in ("anyOf", "oneOf"):
                yield from () if any(map(holds, rule)) else self.of_node(rule[0], node)
            elif keyword == "if":
                causes = [node.origins[name].word for name in rule.get("required", [])
                          if name in node.origins and name != "compatible"]
                for name, demand in self.of_node(schema.get("then" if holds(rule) else "else", {}),
                                                 node):
                    yield name, " with ".join([demand, *causes])
            elif keyword not in IGNORED:
                raise NotChecked(f"the bindings use '{keyword}', which the doctor does not know")

    def of_value(self, schema: Schema, node: Node, name: str) -> Iterator[str]:
        if isinstance(schema, bool):
            yield from () if schema else ["must be left out"]
            return
        numbers = node.cells(name)
        for keyword, rule in schema.items():
            if keyword in ("enum", "const"):
                choices = rule if keyword == "enum" else [rule]
                words = isinstance(choices[0], str)
                values: list[Any] = [*node.strings(name)[:1]] if words else [*numbers]
                if any(value not in choices for value in values):
                    yield "must be " + " or ".join(map(str, choices))
            elif keyword == "minimum":
                yield from (f"must be at least {rule}" for number in numbers if number < rule)
            elif keyword == "maximum":
                yield from (f"must be at most {rule}" for number in numbers if number > rule)
            elif keyword == "multipleOf":
                yield from (f"must be a multiple of {rule}" for number in numbers if number % rule)
            elif keyword in ("items", "contains") and isinstance(rule, dict):
                yield from self.of_value(rule, node, name)
            elif keyword in ("anyOf", "oneOf"):
                demands = [next(self.of_value(part, node, name), "") for part in rule]
                yield from [", or ".join(demands)] if all(demands) else ()
            elif keyword not in IGNORED and keyword != "$ref":
                raise NotChecked(f"the bindings use '{keyword}', which the doctor does not know")
