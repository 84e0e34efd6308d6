"""Checks the limit on columns against columns that buckle, and rewrites its two tables in docs/validation.md."""

import sys
import tempfile
from pathlib import Path

import huntfill
from huntfill.results.tabular import ResultTable
from validation_tables import PAGE, rewrite

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from column_checks import light_frame, lone_column  # type: ignore[import-not-found]

SLENDERNESSES = (0.4, 0.7, 1.0, 1.5)
FRAMES = (
    ("x3", "HEB240", "pinned"),
    ("x3", "HEB200", "pinned"),
    ("x3", "HEB180", "pinned"),
    ("inverted-v3", "HEB180", "pinned"),
    ("inverted-v3", "HEB180", "fixed"),
)
MODELLINGS = {
    "limit": {},
    "bowed": {"column_buckling_limit": 0, "column_elements": 4},
    "neither": {"column_buckling_limit": 0},
}


def lone_columns() -> ResultTable:
    rows = [
        (
            axis,
            elements,
            *(peak / taken for peak, taken in (lone_column("HEB240", axis, x, elements) for x in SLENDERNESSES)),
        )
        for axis in ("weak", "strong")
        for elements in (4, 8)
    ]
    return ResultTable("lone-columns", "", ("axis", "elements", *(f"slenderness {x:g}" for x in SLENDERNESSES)), rows)


def light_frames() -> ResultTable:
    records, rows = huntfill.load_records("p695-far-field")[::4], []
    for frame in FRAMES:
        models = [light_frame(*frame, **keys).model_copy(update={"name": name}) for name, keys in MODELLINGS.items()]
        study = huntfill.Study(
            models, records, ida={"fill": False}, assessment={"resamples": 0}, pushover={"step_drift": 1e-4}
        )
        with tempfile.TemporaryDirectory() as out:
            found = huntfill.run_study(study, out, solver="native", jobs=1, report=False).assessments
        ended = (
            sum(count for cause, count in found[name].collapse_causes.items() if cause.startswith("column"))
            for name in ("limit", "bowed")
        )
        rows.append((*frame, *(found[name].s_ct_g for name in MODELLINGS), "{} and {}".format(*ended)))
    header = ("frame", "columns", "base", "with the limit", "bowed", "with neither", "records ended by a column")
    return ResultTable("light-columns", "", header, rows)


if __name__ == "__main__":
    rewrite(PAGE, [lone_columns(), light_frames()])
