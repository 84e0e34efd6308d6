"""What programs are written against. A line of public_surface.txt, once released, is never removed or changed."""

import inspect
import json
from pathlib import Path

import huntfill
import typer
from huntfill import plots
from huntfill.calibration.running import CalibrationSettings
from huntfill.cli.app import app
from huntfill.study.study_file import StudySettings
from huntfill.validated import Settings, leaf_types
from support import PaperSolver, write_study

PINNED = Path(__file__).with_name("public_surface.txt")


def keys_of(kind, prefix):
    for name, field in kind.model_fields.items():
        tables = [
            leaf for leaf in leaf_types(field.annotation) if isinstance(leaf, type) and issubclass(leaf, Settings)
        ]
        yield from keys_of(tables[0], f"{prefix}{name}.") if tables else [prefix + name]


def file_keys():
    kinds = (
        (huntfill.Building, "model "),
        (StudySettings, "study "),
        (CalibrationSettings, "study "),
        (huntfill.UserFrame, "script "),
    )
    return sorted({key for kind, prefix in kinds for key in keys_of(kind, prefix)})


def surface():
    for module in (huntfill, plots):
        for name in module.__all__:
            yield f"api {module.__name__}.{name}"
            if inspect.isfunction(function := getattr(module, name)):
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
