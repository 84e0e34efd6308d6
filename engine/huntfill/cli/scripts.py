"""What `check` and `init` do for a script."""

from __future__ import annotations

from pathlib import Path
from typing import Any

import huntfill
from huntfill.cli import show
from huntfill.results.tabular import ResultTable
from huntfill.serialisation import to_json_value
from huntfill.study.scripts import draw_script, write_first_file
from huntfill.user_models.user_model import UserModel

_MAY_RUN_NATIVELY = (
    "It runs on OpenSees. The native solver, which is many times faster, has all the parts that it uses, but takes it"
    " only if the two agree on it. `huntfill modal` with --solver native makes that comparison, which `check` does not."
)


def check_script(path: Path, out: Path | None, as_json: bool) -> None:
    model = huntfill.load_model(path)
    assert isinstance(model, UserModel)
    found, picture = model.measured, out and draw_script(model, out)
    show.warnings(found.warnings, wrap=not as_json)
    if as_json:
        return show.document(found)
    show.inputs(found.inputs)
    show.facts("Measured", to_json_value(found))
    floors = zip(found.floor_nodes, found.storey_heights_m, found.floor_weights_kN, strict=True)
    header = ("floor", "node", "storey height (m)", "weight (kN)")
    show.table(ResultTable("", "Floors", header, [(number, *floor) for number, floor in enumerate(floors, 1)]))
    modes = list(zip(found.periods_s, found.mass_ratios, found.damping_ratios, strict=True))
    show.table(ResultTable("", "Lateral modes", ("period (s)", "mass ratio", "damping"), modes))
    if found.native_lacks:
        show.paragraphs(["It runs on OpenSees only. The native solver lacks:", *(f"- {t}" for t in found.native_lacks)])
    else:
        show.paragraphs([_MAY_RUN_NATIVELY])
    show.paragraphs([f"Drawn in {picture}."] * bool(picture))


def init_from(script: Path, folder: Path, variables: dict[str, Any], as_json: bool) -> None:
    done = write_first_file(script, folder, variables)
    show.warnings(done["warnings"], wrap=not as_json)
    if as_json:
        return show.document(done)
    floors = f" Its floors are at the nodes {', '.join(map(str, done['floor_nodes']))}." * bool(done["floor_nodes"])
    show.paragraphs([f"Wrote {done['file']}.{floors} Fill in {', '.join(done['to_fill_in'])}."])
    print(f"Next: huntfill check {done['file']} --out pictures")
