"""What programs are written against. A line of public_surface.txt, once released, is never removed or changed."""

import dataclasses
import inspect
import json
import typing
from pathlib import Path

import huntfill
import typer
from huntfill import plots
from huntfill.calibration.inputs import CalibrationSettings
from huntfill.cli.app import app
from huntfill.codes.code import CODES
from huntfill.results.settings import StudySettings
from huntfill.systems import SYSTEMS
from huntfill.user_models.script_file import ScriptFile
from huntfill.validated import Settings, leaf_types
from support import PaperSolver, write_study

PINNED = Path(__file__).with_name("public_surface.txt")
PROMISED_MEMBERS = {
    "CyclicTest": "summary",
    "HazardCurve": "from_points power_law rate_at im_at covers_rate",
    "History": "events",
    "ModelResults": "pushover capacities factor runs_by_record arrays",
    "Pushover": "as_dict",
    "Record": "points duration_s pga_g digest",
    "Results": "policy assessments groups runs_table storeys_table capacities_table",
}
# A script's working parts, which may change in any release
INTERNAL_FIELDS = ("field UserModel.mesh", "field UserModel.outline", "field UserModel.opensees_pace")


def keys_of(kind, prefix):
    for name, field in kind.model_fields.items():
        tables = [
            leaf for leaf in leaf_types(field.annotation) if isinstance(leaf, type) and issubclass(leaf, Settings)
        ]
        for table in CODES.values() if tables == [huntfill.Seismic] else tables[:1]:
            yield from keys_of(table, f"{prefix}{name}.")
        if not tables:
            yield prefix + name


def fields_of(kind, prefix):
    """With those of the types inside it, whose own names are not public."""
    hints = typing.get_type_hints(kind)
    for field in dataclasses.fields(kind):
        if f"{prefix}.{field.name}" in INTERNAL_FIELDS:
            continue
        yield f"{prefix}.{field.name}"
        for leaf in leaf_types(hints[field.name]):
            if dataclasses.is_dataclass(leaf) and leaf.__name__ not in huntfill.__all__:
                yield from fields_of(leaf, f"{prefix}.{field.name}")


def file_keys():
    kinds = (
        *((system, "model ") for system in SYSTEMS.values()),
        (StudySettings, "study "),
        (CalibrationSettings, "study "),
        (huntfill.UserFrame, "script "),
        (ScriptFile, "script-file "),
    )
    return sorted({key for kind, prefix in kinds for key in keys_of(kind, prefix)})


def surface():
    for module in (huntfill, plots):
        for name in module.__all__:
            yield f"api {module.__name__}.{name}"
            function = getattr(module, name)
            if dataclasses.is_dataclass(function):
                yield from fields_of(function, f"field {name}")
                yield from (
                    f"member {name}.{member}"
                    for member in PROMISED_MEMBERS.get(name, "").split()
                    if hasattr(function, member)
                )
            if inspect.isfunction(function) or name in ("Study", "Calibration", "Record"):
                for position, p in enumerate(inspect.signature(function).parameters.values()):
                    place = position if p.kind is p.POSITIONAL_OR_KEYWORD else "*"
                    yield f"api {module.__name__}.{name} {place} {p.name}" + (
                        "" if p.default is p.empty else f"={p.default!r}"
                    )
    for name, command in typer.main.get_command(app).commands.items():
        yield from (f"cli {name} {flag}" for parameter in command.params for flag in parameter.opts)
    yield from file_keys()


def test_the_surface_is_the_pinned_one():
    pinned, now = set(PINNED.read_text().splitlines()), set(surface())
    assert pinned - now == set(), "these were released"
    assert now - pinned == set(), "add these to public_surface.txt, if they are meant to last"


def test_a_summary_keeps_every_key_of_the_first_release(tmp_path):
    first = json.loads((PINNED.parent / "fixtures" / "store-v1" / "summary.json").read_text())
    now = huntfill.run_study(
        write_study(tmp_path), tmp_path / "out", solver=PaperSolver(), jobs=1, report=False
    ).summary
    old, new = first["models"]["xbf3"], now["models"]["small"]
    for before, after in (
        (first, now),
        (old, new),
        *((old[key], new[key]) for key in ("risk", "failures", "pushover", "q_routes")),
    ):
        assert set(before) <= set(after)
