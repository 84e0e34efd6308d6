"""assess and target: for results of other programs."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated, Any

from typer import Argument, Option

import huntfill
from huntfill.cli import show
from huntfill.cli.analyses import show_pushover
from huntfill.cli.options import Assignments, Json, SiteOption, Values, Years, numbers_of, settings_of
from huntfill.cli.reading_flags import TABLE_KEYS, Ignore, Keys, SheetOption, Where, table_keys, with_flags
from huntfill.codes.code import Seismic
from huntfill.errors import InputError
from huntfill.hazard.formats.columns import ROLES
from huntfill.imported.imported_runs import RunsKind
from huntfill.readings import Reading
from huntfill.report import tables
from huntfill.results.summary import CapacityAssessment, headline
from huntfill.serialisation import from_json_value
from huntfill.validated import validate

_OF_THE_HAZARD = (
    "For the hazard file, --ignore, --where and --sheet are --hazard-ignore, --hazard-where and --hazard-sheet."
)
T1 = Annotated[float, Option("--t1", help="First period (s).")]
DesignQ = Annotated[float, Option("--q", help="The q that the frame was designed for.")]


@with_flags(table_keys)
def assess(
    capacities: Annotated[
        Path,
        Argument(
            metavar="CAPACITIES.csv", help="With the columns record and sa_g; for runs, also drift and collapsed."
        ),
    ],
    t1: T1,
    ductility: Annotated[float, Option(help="Period-based ductility.")],
    s_mt: Annotated[float, Option("--s-mt", help="MCE ordinate (g).")],
    q: DesignQ,
    hazard: Annotated[Path | None, Option(help="A hazard file or folder; otherwise a power law is assumed.")] = None,
    years: Years = None,
    site: SiteOption = None,
    values: Values = None,
    overstrength: Annotated[float | None, Option(help="Adds the pushover route to q.")] = None,
    model: Annotated[str | None, Option(help="Which one, in a file with a model column.")] = None,
    runs: Annotated[RunsKind | None, Option(help="What a table of runs holds, if its rows leave that open.")] = None,
    *,
    reading: Keys,
    hazard_ignore: Ignore = None,
    hazard_where: Where = None,
    hazard_sheet: SheetOption = None,
    assignments: Assignments = None,
    as_json: Json = False,
) -> None:
    """P695, risk and q from collapse capacities or runs. --set takes the keys of a study's [assessment] table."""
    settings = settings_of(
        assignments,
        ("capacities", "t1_s", "ductility", "s_mt_g", "q", "hazard", "overstrength", "model", "runs", *TABLE_KEYS),
    )
    measure, curve = str(settings.get("measure", "sa")).lower(), None
    of_hazard = table_keys(ignore=hazard_ignore, where=hazard_where, sheet=hazard_sheet)
    if hazard:
        for key in {"columns", "column_units"} & set(reading):
            of_hazard[key] = {role: reading[key].pop(role) for role in ROLES if role in reading[key]}
        try:
            curve = huntfill.load_hazard(
                hazard,
                period_s=0.0 if measure == "pga" else t1,
                measure="avg_sa" if measure == "avg_sa" else "sa",
                site=site,
                investigation_time_years=years,
                values=values,
                **of_hazard,
            )
        except InputError as error:
            raise InputError(f"{error}\n{_OF_THE_HAZARD}") from None
    elif years or site or values or of_hazard:
        show.warnings(
            ["--investigation-time, --site, --values and --hazard-... describe a --hazard file, and none was given."]
        )
    found = huntfill.assess(
        capacities,
        t1_s=t1,
        ductility=ductility,
        s_mt_g=s_mt,
        q=q,
        hazard=curve,
        overstrength=overstrength,
        model=model,
        runs=runs,
        **reading,
        **settings,
    )
    if as_json:
        show.document(found)
    else:
        for make in (headline, tables.routes, tables.risk):
            show.table(make({model or capacities.stem: from_json_value(CapacityAssessment, found)}))
        category = found["category"] and f"{found['category']}, {found['category_source']}"
        show.inputs(from_json_value(Reading, one) for one in found["inputs"])
        show.facts("Held against", {"hazard": found["risk"]["hazard"], "category": category})
    show.warnings(found["warnings"])


@with_flags(table_keys)
def target(
    curve: Annotated[Path, Argument(metavar="CURVE.csv", help="With the columns roof_m and base_shear_kN.")],
    t1: T1,
    height: Annotated[float, Option(help="Of the roof (m).")],
    masses: Annotated[str, Option(help="Of each floor from the ground up (t), separated by commas.")],
    shape: Annotated[str, Option(help="The first mode, likewise.")],
    ag: Annotated[float, Option("--ag", help="Reference ground acceleration (g).")],
    ground: Annotated[str, Option(help="EC8 ground type.")],
    q: DesignQ,
    spectrum_type: int = 1,
    importance: Annotated[float, Option(help="The importance factor, if --ag is without it.")] = 1.0,
    k: Annotated[float, Option("--k", help="Slope of the hazard, for return periods.")] = 3.0,
    *,
    reading: Keys,
    assignments: Assignments = None,
    as_json: Json = False,
) -> None:
    """The static methods for a pushover curve. --set takes the keys of a study's [assessment] table."""
    action = {"ag_g": ag, "ground": ground, "q": q, "spectrum_type": spectrum_type, "importance": importance}
    seismic = validate(Seismic, action, "target")
    settings = settings_of(
        assignments, ("curve", "t1_s", "height_m", "masses_t", "shape", "seismic", "hazard_slope", *TABLE_KEYS)
    )
    floors: dict[str, Any] = {"masses_t": numbers_of(masses, "--masses"), "shape": numbers_of(shape, "--shape")}
    found = huntfill.assess_pushover(
        curve,
        t1_s=t1,
        height_m=height,
        seismic=seismic,
        hazard_slope=k,
        **reading,
        **floors,
        **settings,
    )
    show_pushover(found.as_dict(), found.inputs, as_json)
