"""What a model file amounts to, and what it left to defaults."""

from __future__ import annotations

from huntfill.building.building import Building
from huntfill.mesh.rolled import with_us_name
from huntfill.quantities import G
from huntfill.readings import Basis, Fact, Reading
from huntfill.validated import Settings


def reading_of(building: Building) -> Reading:
    storeys, modelling, code = building.storey, building.modelling, building.seismic
    weight_kN, frames = sum(storey.weight_kN for storey in storeys), building.frames_per_direction
    has_gravity = any(storey.gravity_kN is not None for storey in storeys)
    gravity_kN = sum(map(building.floor_load_kN, range(len(storeys))))
    names_system = "system" in building.written_keys.names or building.system != Building.model_fields["system"].default
    facts = {
        "system": Fact(building.system, "stated" if names_system else "assumed"),
        **({"bracing": Fact(building.bracing_in_words, "stated")} if building.bracing_in_words else {}),
        "storeys": Fact(
            f"{len(storeys)} from the ground up, {sum(s.height_m for s in storeys):.4g} m in all", "stated"
        ),
        "weight": Fact(f"{weight_kN:.0f} kN, so {weight_kN / frames / G:.0f} t on each of {frames} frames", "stated"),
        "gravity": Fact(f"{gravity_kN:.0f} kN on each frame", "stated" if has_gravity else "assumed"),
        "damping": Fact(f"{100 * modelling.damping_ratio:g}% of critical", _basis(modelling, "damping_ratio")),
        "code": Fact(code.title, "stated" if code.code != type(code).model_fields["code"].default else "assumed"),
        "ground acceleration": Fact(f"{float(code.elastic_g(0.0)):.3g} g on the site's soil", "stated"),
    }
    names = dict.fromkeys(name for index in range(len(storeys)) for name in building.section_names(index).values())
    if names:
        facts["sections"] = Fact(", ".join(map(with_us_name, names)), "stated")
    if devices := building.devices():
        strengths = ", ".join(f"{device.strength_kN:g}" for device in devices)
        facts["devices"] = Fact(f"{devices[0].specimen.name}, of {strengths} kN from the ground up", "stated")
    return Reading(building.name, "model", facts)


def _basis(table: Settings, key: str) -> Basis:
    return "stated" if key in table.model_fields_set else "assumed"
