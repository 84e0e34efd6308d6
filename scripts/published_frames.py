"""Rewrites the tables of docs/published-frames.md that set our model files beside their authors' scripts.

python scripts/published_frames.py FOLDER MODEL...

Each MODEL is a model file that names an author's script, and has the `name` of one in models/published. FOLDER keeps
the capacities, so a second call runs only what is new. All six frames take about 15 minutes of one core.
"""

import sys
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import huntfill
import numpy as np
import published_changes as changes
from huntfill.mesh.parts import Mesh
from huntfill.quantities import Array
from huntfill.report.style import GREY, finish, series_style
from huntfill.results.tabular import ResultTable
from huntfill.solvers import get_solver
from huntfill.solvers.patterns import load_pattern
from huntfill.solvers.pushover import PushoverSettings
from huntfill.systems.frame import build_mesh
from matplotlib.figure import Figure
from published_capacities import Capacities, Ladder, records
from published_changes import NO_LIMITS, Pair
from validation_tables import rewrite

ROOT = Path(__file__).parents[1]
Changes = Mapping[str, Callable[[Pair], Mesh]]

OF_RESTRAINED: Changes = {
    "ours": lambda pair: pair.ours(),
    "ours, with their braces' steel": lambda pair: changes.with_their_cores(pair.ours(), pair.script),
}
OF_CONCENTRIC: Changes = {
    "ours": lambda pair: pair.ours(),
    "ours, with their bow": lambda pair: pair.ours_bowed(),
    "ours, with all beams pinned": lambda pair: pair.ours_with(beam_ends="pinned"),
    "ours, with braces that never break": lambda pair: pair.ours(fatigue=False),
}
# To save time, one frame of each kind has more changes than the others.
OF_ONE_FRAME: Mapping[str, Changes] = {
    "brbf-4ahhd": {
        "ours, hardening by 0.5% in tension and 2.5% in compression": lambda pair: pair.ours(
            brb_hardening=0.005, brb_compression_hardening=0.025
        ),
        "ours, with undamped braces": lambda pair: changes.undamped_cores(pair.ours()),
        "ours, with diagonals that do not alternate": lambda pair: pair.ours_with(bracing="diagonal"),
        "ours, with corotational columns": lambda pair: pair.ours(frame_transformation="corotational"),
    },
    "scbf-2": {
        "theirs, with braces that never break": lambda pair: changes.unbreakable(changes.mended(pair.script)),
        "ours, with their braces": lambda pair: changes.with_their_tubes(
            pair.ours_bowed(brace_elements=8, brace_notional_moment=0), pair.script
        ),
        "ours, with damping on the mass alone": lambda pair: changes.with_mass_damping_alone(pair.ours(), pair.script),
        "their script, with only its gravity mended": lambda pair: changes.under_single_gravity(pair.script),
        "their script, as it is written": lambda pair: pair.script,
    },
}
OF_STRENGTH: Changes = {
    "the script as it is written": lambda pair: pair.script,
    "the script, mended": lambda pair: changes.mended(pair.script),
    "ours": lambda pair: pair.ours(),
    "ours, with no notional load": lambda pair: pair.ours(brace_notional_moment=0),
    "ours, with 8 elements and the same bow": lambda pair: pair.ours(
        brace_elements=8, brace_bow=pair.building.value_of("brace_bow")
    ),
    "ours, with their bow": lambda pair: pair.ours_bowed(),
    "ours, with all three": lambda pair: pair.ours_bowed(brace_elements=8, brace_notional_moment=0),
}


@dataclass(frozen=True)
class Frame:
    building: huntfill.Building  # as its file has it, with the default limits
    script: Mesh
    folder: Path

    @property
    def is_restrained(self) -> bool:
        return self.building.framing == "restrained"

    @cached_property
    def pair(self) -> Pair:
        return Pair(self.building.with_modelling(self.building.name, **NO_LIMITS), self.script)

    @cached_property
    def ladder(self) -> Ladder:
        period_s = round(get_solver("native").modal(self.script).periods_s[0], 3)
        return Ladder(period_s, round(2 * float(self.building.seismic.elastic_g(period_s)), 2), self.folder)

    @cached_property
    def theirs(self) -> Capacities:
        return self.ladder.capacities(self.script if self.is_restrained else changes.mended(self.script))

    @cached_property
    def ours(self) -> Capacities:
        return self.ladder.capacities(self.pair.ours())

    @cached_property
    def with_limits(self) -> Capacities:
        return self.ladder.capacities(build_mesh(self.building))

    @cached_property
    def changed(self) -> dict[str, Capacities]:
        made = {**(OF_RESTRAINED if self.is_restrained else OF_CONCENTRIC), **OF_ONE_FRAME.get(self.building.name, {})}
        return {label: self.ladder.capacities(change(self.pair)) for label, change in made.items()}

    def strength_kN(self, mesh: Mesh) -> float:
        solver, settings = get_solver("native"), PushoverSettings(pattern="triangular", max_drift=0.006)
        forces = load_pattern(settings.pattern, mesh.floors, solver.modal(mesh), self.building.seismic)
        return float(solver.pushover(mesh, forces, settings).base_shear_kN.max())


def read_frame(file: str, folder: Path) -> Frame:
    script = huntfill.load_model(file)
    if not isinstance(script, huntfill.UserModel):
        raise SystemExit(f"{file}: give a model file that names a script.")
    building = huntfill.load_model(ROOT / "models" / "published" / f"{script.frame.name}.toml")
    assert isinstance(building, huntfill.Building)
    return Frame(building, script.required_mesh(), folder)


def ratio(over: Array, under: Array) -> str:
    """The geometric mean of the records' ratios, and the scatter of their logarithms."""
    logs = np.log(over / under)
    return f"{np.exp(logs.mean()):.2f} ({logs.std(ddof=1):.2f})"


def by_frame(name: str, frames: Sequence[Frame], rows: Mapping[str, Callable[[Frame], object]]) -> ResultTable:
    header = ("", *(frame.building.name for frame in frames))
    return ResultTable(name, "", header, [(label, *map(cell, frames)) for label, cell in rows.items()])


def headline(frames: Sequence[Frame]) -> ResultTable:
    def unfinished(frame: Frame) -> str:
        runs = sum((one.outcomes for one in (frame.theirs, frame.with_limits, *frame.changed.values())), Counter[str]())
        return f"{runs.total() - runs['survived'] - runs['collapsed']} of {runs.total()}"

    rows: dict[str, Callable[[Frame], object]] = {
        "the script's T1, at which Sa is taken (s)": lambda frame: frame.ladder.period_s,
        "our T1 (s)": lambda frame: get_solver("native").modal(frame.pair.ours()).periods_s[0],
        "their median capacity (g)": lambda frame: float(np.median(frame.theirs.sa_g)),
        "our median capacity (g)": lambda frame: float(np.median(frame.ours.sa_g)),
        "ours over theirs": lambda frame: ratio(frame.ours.sa_g, frame.theirs.sa_g),
        "records under which ours is higher": lambda frame: int((frame.ours.sa_g > 1.001 * frame.theirs.sa_g).sum()),
        "ours with its default limits, over ours": lambda frame: ratio(frame.with_limits.sa_g, frame.ours.sa_g),
        "the same, over theirs": lambda frame: ratio(frame.with_limits.sa_g, frame.theirs.sa_g),
        "records that a column's buckling then ends": lambda frame: frame.with_limits.limits["column_buckling"],
        "runs on this page that did not finish": unfinished,
    }
    return by_frame("capacities", frames, rows)


def causes(name: str, frames: Sequence[Frame]) -> ResultTable:
    labels = dict.fromkeys(label for frame in frames for label in frame.changed)
    rows = [
        (label, *(ratio(f.changed[label].sa_g, f.theirs.sa_g) if label in f.changed else "not run" for f in frames))
        for label in labels
    ]
    return ResultTable(name, "", ("", *(frame.building.name for frame in frames)), rows)


def strengths(frames: Sequence[Frame]) -> ResultTable:
    rows = [(label, *(f.strength_kN(change(f.pair)) for f in frames)) for label, change in OF_STRENGTH.items()]
    return ResultTable("strengths", "", ("Vmax (kN)", *(frame.building.name for frame in frames)), rows)


def by_record(frames: Sequence[Frame]) -> ResultTable:
    rows = [
        (record.name, *(f"{frame.ours.sa_g[n]:.2f} / *{frame.theirs.sa_g[n]:.2f}*" for frame in frames))
        for n, record in enumerate(records())
    ]
    return ResultTable("records", "", ("record", *(frame.building.name for frame in frames)), rows)


def draw(frames: Sequence[Frame]) -> None:
    figure = Figure(figsize=(4.6, 4.2), layout="constrained")
    ax = figure.subplots()
    for index, frame in enumerate(frames):
        style = series_style(index, marker=True) | {"linestyle": "", "markersize": 2.5}
        ax.loglog(frame.theirs.sa_g, frame.ours.sa_g, label=frame.building.name, **style)
    ax.plot(ax.get_xlim(), ax.get_xlim(), color=GREY, linewidth=0.8)
    finish(ax, "Collapse capacity of the authors' model (g)", "Of our model file (g)", "upper left")
    figure.savefig(ROOT / "docs" / "published-frames.png", dpi=110)


def main(folder: str, *files: str) -> None:
    frames = [read_frame(file, Path(folder)) for file in files]
    restrained, concentric = ([one for one in frames if one.is_restrained == kind] for kind in (True, False))
    found = [headline(frames), causes("restrained", restrained), causes("concentric", concentric)]
    found += [strengths(concentric), by_record(frames)]
    rewrite(ROOT / "docs" / "published-frames.md", [table for table in found if len(table.header) > 1])
    rewrite(ROOT / "docs" / "validation.md", [ResultTable("braced", "", found[0].header, found[0].rows[2:5])])
    draw(frames)


if __name__ == "__main__":
    if len(sys.argv) < 3:
        raise SystemExit(__doc__)
    main(*sys.argv[1:])
