"""The first model file for a script: what was found, and the lines that only its user can fill in."""

from __future__ import annotations

import json
import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from huntfill.errors import InputError
from huntfill.quantities import METRES
from huntfill.user_models import floors
from huntfill.user_models.commands import CapturedScript
from huntfill.user_models.layout import Layout
from huntfill.user_models.units import force_units_that_fit, length_units_that_fit
from huntfill.user_models.user_model import SCRIPT_KILONEWTONS

_WIDTH = 110


@dataclass(frozen=True)
class FirstFile:
    text: str
    floor_nodes: tuple[int, ...]
    to_fill_in: tuple[str, ...]


def first_file(
    name: str, script: str, variables: Mapping[str, Any], captured: CapturedScript, layout: Layout, load_factor: float
) -> FirstFile:
    """Units are never guessed: those that suit the script are only named in a comment."""
    gravity_over_mass = layout.gravity / load_factor / (layout.mass or math.inf)
    reach = min(
        (floors.PANEL_REACH_M / METRES[u] for u in length_units_that_fit(gravity_over_mass, ())), default=math.inf
    )
    try:
        nodes = floors.find_floor_nodes(layout, reach)
        heights = floors.storey_heights(layout, nodes)
        masses = [sum(floor.values()) for floor in floors.floor_masses(layout, nodes, heights[0])]
        floor_lines = [
            *_comment(f"Found from the masses: storeys of {_listed(heights)}, and floor masses of {_listed(masses)}."),
            f"# floor_nodes = {list(nodes)}",
        ]
    except InputError as error:
        nodes, heights = (), ()
        floor_lines = [
            *_comment(f"FILL IN: {error}{floors.oscillator_hint(layout, captured.cut)}"),
            "# floor_nodes = []",
        ]
    lengths = length_units_that_fit(gravity_over_mass, heights)
    forces = [unit for length in lengths for unit in force_units_that_fit(captured.commands, length)]
    lines = [
        f"name = {_toml(name)}",
        f"script = {_toml(script)}",
        *_comment(f"It builds {len(layout.coordinates)} nodes and {len(layout.elements)} elements."),
        "",
        *_comment(
            f"FILL IN the script's units, from {', '.join(METRES)} and from {', '.join(SCRIPT_KILONEWTONS)}."
            + (f" Its gravity load over its mass is {gravity_over_mass:.4g}." if layout.gravity else "")
            + (f" That is about g in {' or '.join(lengths)}/s2." if lengths else "")
            + (f" Its members then have the modulus of steel in {' or '.join(forces)}." if forces else "")
        ),
        '# length_unit = ""',
        '# force_unit = ""',
        "",
        *floor_lines,
        "",
        "# damping_ratio = 0.02    # in place of the script's own damping",
        "",
        "[seismic]",
        "# FILL IN the action that it was designed for: the acceleration on rock (g), the ground type and q.",
        "# ag_g =",
        '# ground = ""',
        "# q =",
        "",
        "[variables]",
        "# Held at these values, whatever the script sets. Sweeps and samples can vary them.",
        *(f"{_key(key)} = {_toml(value)}" for key, value in variables.items()),
    ]
    to_fill_in = ("length_unit", "force_unit", *["floor_nodes"] * (not nodes), "ag_g", "ground", "q")
    return FirstFile("\n".join(lines) + "\n", nodes, to_fill_in)


def _comment(text: str) -> Iterator[str]:
    return (f"# {line}" for line in textwrap.wrap(text, _WIDTH))


def _listed(values: Sequence[float]) -> str:
    return ", ".join(f"{value:.5g}" for value in values)


def _key(name: str) -> str:
    return name if name.isascii() and name.isidentifier() else _toml(name)


def _toml(value: Any) -> str:
    """JSON's strings, numbers, booleans and lists of them are TOML's too."""
    return json.dumps(value, ensure_ascii=False)
