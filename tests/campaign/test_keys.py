"""Stored runs are reused when nothing that matters has changed, and only then."""

import dataclasses
import inspect
import json
import pkgutil
import shutil
from dataclasses import dataclass, replace
from importlib import import_module

import huntfill
import pytest
from huntfill import laws
from huntfill.campaign.case import Case
from huntfill.campaign.journal import Journal
from huntfill.keys import Keyed, digest_of
from huntfill.laws.iwan import Iwan
from huntfill.laws.law import Law
from huntfill.mesh import parts
from huntfill.solvers import get_solver
from huntfill.solvers.history import HistorySettings
from huntfill.solvers.opensees.solver import OpenSeesSolver
from huntfill.solvers.pushover import PushoverSettings
from huntfill.systems.frame import build_mesh
from support import ROOT, SOLVERS, PaperSolver, example, without_limits, write_study

# Never regenerate the journals named release-*: commit b4f36a5 wrote them.
JOURNALS = ROOT / "tests" / "fixtures" / "journals"
UNREPEATABLE = ("solver_cpu_s", "energy_error", "versions")


def entries(path):
    return {key: json.loads(value) for _, key, value in (line.split(" ", 2) for line in path.read_text().splitlines())}


def run(out, solver):
    study = out / "inputs" / "study.toml"
    if not study.exists():
        without_limits(JOURNALS / "study.toml", study.parent)
    return huntfill.run_study(study, out, solver=solver, jobs=2, report=False)


@pytest.mark.parametrize("solver", SOLVERS)
def test_a_journal_of_the_first_release_is_reused_without_one_new_run(tmp_path, solver):
    shutil.copy(JOURNALS / f"release-{solver}.journal", tmp_path / "runs.journal")
    results = run(tmp_path, solver)
    now, then = entries(tmp_path / "runs.journal"), entries(JOURNALS / f"release-{solver}.journal")
    assert {key: now[key] for key in then} == then
    assert {key.partition(":")[0] for key in now.keys() - then} == {"pushover"}, "their method has changed"
    assert huntfill.status(tmp_path)["runs_reused"] == sum(len(model.runs) for model in results.models.values()) == 16


def test_a_run_without_demands_is_not_reused_where_a_limit_may_have_ended_it(tmp_path):
    shutil.copy(JOURNALS / "release-native.journal", tmp_path / "runs.journal")
    results = huntfill.run_study(JOURNALS / "study.toml", tmp_path, solver="native", jobs=1, report=False)
    assert huntfill.status(tmp_path)["runs_reused"] == 0
    assert all("column_buckling" in run.history.demands for model in results.models.values() for run in model.runs)


def flattened(value, name=""):
    if isinstance(value, dict | list):
        for key, item in value.items() if isinstance(value, dict) else enumerate(value):
            if key not in UNREPEATABLE:
                yield from flattened(item, f"{name}.{key}")
    else:
        yield name, value


def outline(pushover):
    """Rounding may move its steps along the curve."""
    return {"strength": max(pushover["base_shear_kN"]), "ending": pushover["ending"]}


@pytest.mark.parametrize("solver", SOLVERS)
def test_results_under_one_key_never_change(tmp_path, solver):
    """If you have changed a solver's results, raise that analysis's entry in its `revisions`. Then run the study in
    the fixtures' folder, `without_limits`, and keep its journal there as current-SOLVER.journal.
    """
    run(tmp_path, solver)
    known = {key: value for path in JOURNALS.glob(f"*-{solver}.journal") for key, value in entries(path).items()}
    for key, value in entries(tmp_path / "runs.journal").items():
        read = outline if key.startswith("pushover:") else flattened
        stored, found = dict(read(known[key])), dict(read(value))
        close = {
            name: pytest.approx(v, rel=1e-4, abs=1e-7) if isinstance(v, float) else v for name, v in stored.items()
        }
        assert {name: found.get(name) for name in stored} == close, key


@pytest.mark.parametrize(("name", "digest"), json.loads((JOURNALS / "release-meshes.json").read_text()).items())
def test_the_meshes_of_the_first_release_keep_their_digests(name, digest):
    modelling = {"fatigue_e0": 0.1, "column_buckling_limit": 0, "core_strain_limit": 0}
    assert build_mesh(example(name, modelling=modelling)).digest == digest


def test_a_new_field_changes_a_key_only_when_it_is_used():
    later = dataclasses.make_dataclass("Renamed", [("cap", float, 0.0)], bases=(parts.Damping,), frozen=True)
    assert digest_of(later(0.02)) == digest_of(parts.Damping(0.02)) != digest_of(later(0.02, cap=1.0))


def with_laws(mesh, kind):
    return replace(mesh, springs=tuple(replace(s, law=kind(**vars(s.law))) for s in mesh.springs))


def test_two_laws_with_equal_fields_have_their_own_keys():
    class Pinching(Iwan, kind="pinching"):
        pass

    class Flag(Iwan, kind="flag"):
        pass

    mesh = build_mesh(example("ebf3"))
    assert len({with_laws(mesh, kind).digest for kind in (Iwan, Pinching, Flag)}) == 3


def descendants(kind):
    return [one for child in kind.__subclasses__() for one in (child, *descendants(child))]


def test_a_law_must_name_its_own_kind():
    with pytest.raises(TypeError, match="kind"):
        type("Nameless", (Iwan,), {})
    for module in pkgutil.iter_modules(laws.__path__):
        import_module(f"{laws.__name__}.{module.name}")
    ours = {law for law in descendants(Law) if law.__module__.startswith("huntfill.") and not inspect.isabstract(law)}
    kinds = [law.key_kind for law in ours]
    assert None not in kinds
    assert len(kinds) == len(set(kinds)) >= 17


def test_no_key_hangs_on_the_name_of_a_class():
    def digests():
        meshes = (build_mesh(example(name)) for name in ("x3", "brb3", "ebf3", "mrf5"))
        return [digest_of([mesh.digest, HistorySettings(), PushoverSettings()]) for mesh in meshes]

    before, waiting, names = digests(), [Keyed], {}
    while waiting:
        kind = waiting.pop()
        waiting += kind.__subclasses__()
        names[kind] = kind.__name__
    try:
        for kind, name in names.items():
            kind.__name__ = f"Renamed{name}"
        assert digests() == before
    finally:
        for kind, name in names.items():
            kind.__name__ = name


@dataclass(frozen=True)
class Tunable(PaperSolver):
    gain: float = 1.0


def test_a_solvers_parameters_are_part_of_the_key():
    case = Case.of(example("x3"), HistorySettings())
    solvers = [get_solver("opensees"), OpenSeesSolver(algorithm="Newton"), Tunable(), Tunable(gain=2.0)]
    assert len({case.key(solver, "run") for solver in solvers}) == 4
    assert case.key(Tunable(log="elsewhere"), "run") == case.key(Tunable(), "run")


def test_a_scripts_description_is_part_of_the_key():
    script = huntfill.load_model(ROOT / "models" / "oscillator.py")

    def digest(**changes):
        return replace(script, frame=script.frame.model_copy(update=changes)).digest

    changes = [{"damping_ratio": 0.1}, {"damping_modes": (1, 2)}, {"direction": 2}, {"force_unit": "N"}]
    assert len({script.digest, *(digest(**change) for change in changes)}) == 5
    assert digest(name="other") == script.digest


def test_each_run_keeps_its_versions_and_a_mix_is_named(tmp_path):
    shutil.copy(JOURNALS / "release-opensees.journal", tmp_path / "runs.journal")
    keys = [key for key in entries(tmp_path / "runs.journal") if key.startswith("run:")]
    journal = Journal(tmp_path / "runs.journal")
    for key in keys:
        journal.put(key, journal.get(key) | {"versions": {"openseespy": "3.4.0"}})
    journal.close()
    assert not run(tmp_path, "opensees").summary["warnings"]
    lines = (tmp_path / "runs.journal").read_text().splitlines(keepends=True)
    (tmp_path / "runs.journal").write_text("".join(line for line in lines if keys[0] not in line))
    run(tmp_path, "opensees")
    stored = huntfill.load_results(tmp_path)
    now = stored.versions["openseespy"]
    assert {run.versions["openseespy"] for model in stored.models.values() for run in model.runs} == {"3.4.0", now}
    (warning,) = stored.summary["warnings"]
    assert "15 from 3.4.0" in warning and f"1 from {now}" in warning


def test_a_campaign_that_the_first_release_began_goes_on_from_its_low_start(tmp_path):
    study = write_study(tmp_path, max_runs=4)
    huntfill.run_study(study, tmp_path / "new", solver=PaperSolver(), jobs=1, report=False)
    low = write_study(tmp_path / "low", extra="first_sa_g = 0.36", max_runs=4)  # half of the plateau
    old = huntfill.run_study(low, tmp_path / "old", solver=PaperSolver(), jobs=1, report=False)
    journal = Journal(tmp_path / "old" / "runs.journal")
    for key, value in entries(tmp_path / "old" / "runs.journal").items():
        if key.startswith("run:"):
            journal.put(key, {name: item for name, item in value.items() if name != "versions"})
    journal.close()
    resumed = huntfill.run_study(study, tmp_path / "old", solver=PaperSolver(), jobs=1, report=False)
    assert resumed.runs_table() == old.runs_table() != huntfill.load_results(tmp_path / "new").runs_table()
