"""Members' demands and limits, from the model file to the report."""

import csv
import math
from dataclasses import replace

import huntfill
import numpy as np
import pytest
from huntfill import Building, InputError, Record, Study
from huntfill.mesh import catalogue
from huntfill.report.member_limits import member_tables
from huntfill.report.methods import statements
from huntfill.systems.frame import build_mesh
from support import ROOT, SOLVERS, cli, example, far_field, made_up_motion, push, shake

RECORDS = [Record(f"r{seed}", made_up_motion(seed, 150), 0.02) for seed in range(3)]
QUICK = {"ida": {"fill": False}, "assessment": {"resamples": 0}, "pushover": {"step_drift": 1e-4}}
SITE = {"ag_g": 0.1, "ground": "B", "q": 2}


def portal(column="HEA100", weight_kN=1000.0, brace="SHS60x4", **keys):
    """By default at three times the Euler load of its columns, which is 173 kN."""
    storey = {"height_m": 4.0, "weight_kN": weight_kN, "brace": brace, "column": column, "beam": "HEB500"}
    plan = {"bay_m": 4.0, "steel": "S355", "frames_per_direction": 1, "base": "pinned", "gravity_share": 1.0}
    usual = {"name": "portal", "bracing": "x", "column_axis": "weak", "seismic": SITE, "storey": [storey]}
    return Building(**plan | usual | keys)


def test_a_frame_that_buckles_under_gravity_is_refused_everywhere(tmp_path):
    """Lambda bar is 2.08, so chi is 0.183 on curve c, of a squash load of 754 kN."""
    said = r"buckles under gravity alone: storey 1 column 1 \(HEA100\) carries 500 kN, .* resistance of 138 kN"
    for use in (huntfill.check, huntfill.modal, huntfill.pushover, lambda model: Study([model], RECORDS)):
        with pytest.raises(InputError, match=said):
            use(portal())
    huntfill.save_model(portal(), tmp_path / "euler.toml")
    assert "euler.toml: the frame buckles" in cli("check", tmp_path / "euler.toml", code=2).stderr
    for modelling in ({"column_buckling_limit": 0}, {"column_length_factor": 0.3}):
        assert Study([portal(modelling=modelling)], RECORDS).inputs.cases
    assert huntfill.size_members(portal()).check.passed


def test_the_columns_of_the_gravity_frame_must_stand_too():
    with pytest.raises(InputError, match=r"storey 1 gravity columns \(HEA100\) carries 250 kN"):
        gravity_frame = {"columns": 4, "column": ["HEA100"], "column_axis": "strong"}
        huntfill.check(portal("HEB200", gravity_share=0.0, gravity_frame=gravity_frame))


@pytest.mark.parametrize(("ends", "mechanism_kN"), [("pinned", 446), ("fixed", 892)])
def test_a_beam_that_gravity_makes_a_mechanism_is_refused_unless_braces_prop_it(ends, mechanism_kN):
    """8 or 16 Mp / L, where an IPE300 has 628.4 cm3."""

    def frame(share, **keys):
        storey = {"height_m": 4.0, "weight_kN": share * mechanism_kN, "brace": "SHS100x8", "column": "HEB300"}
        return portal(storey=[storey | {"beam": "IPE300"}], beam_ends=ends, **keys)

    with pytest.raises(InputError, match=rf"storey 1 \(IPE300\) carries .* mechanism at {mechanism_kN} kN"):
        huntfill.modal(frame(1.02))
    assert Study([frame(0.98)], RECORDS).inputs.cases and Study([frame(1.02, bracing="inverted-v")], RECORDS)
    assert not huntfill.check(frame(1.02)).passed


def test_each_column_carries_its_share_of_all_floors_above_it():
    """The middle one of two bays takes half of each floor. Above, an HEA100 resists 138 kN."""
    storey = {"height_m": 4.0, "brace": "SHS60x4", "beam": "HEB500"}
    storeys = [storey | {"weight_kN": w, "column": c} for w, c in ((900, "HEB300"), (200, "HEA100"), (80, "HEA100"))]
    with pytest.raises(InputError, match=r"storey 2 column 2 \(HEA100\) carries 140 kN"):
        Study([portal(storey=storeys, bays=2)], RECORDS)
    assert Study([portal(storey=storeys, bays=2, modelling={"column_buckling_limit": 1.03})], RECORDS)
    assert Study([portal(storey=storeys, bays=2, gravity_share=0.5)], RECORDS), "a leaning column takes the rest"


def test_a_zigzag_is_pushed_the_way_that_buckles_its_upper_column(tmp_path):
    """Pushed to the right, the upper diagonal only lifts a column."""
    storey = {"height_m": 4.0, "weight_kN": 100.0, "brace": "BRB2000", "beam": "HEB500"}
    frame = portal(bracing="zigzag", storey=[storey | {"column": column} for column in ("HEB300", "HEA100")])
    study = Study([frame], RECORDS, **QUICK | {"ida": {"max_runs": 4}})
    results = huntfill.run_study(study, tmp_path, solver="native", jobs=1, report=False)
    assert results.models["portal"].pushover.limit.member == "storey 2 column 1"
    collapses = results.assessments["portal"].collapses.values()
    assert {(how.storey, how.member) for how in collapses} == {(2, "storey 2 column 1")}


def test_a_pushover_ends_where_statics_says_that_a_column_buckles():
    """One diagonal leaves the far column V h / b. Chi is 0.303 at a lambda bar of 1.536."""
    frame = portal("HEA140", 100.0, "BRB6000", bracing="diagonal", modelling={"column_length_factor": 1.033})
    resistance = 0.303 * 31.42e-4 * 355e3
    for solver in SOLVERS:
        curve = push(solver, build_mesh(frame))
        assert (curve.ending, curve.limit.member) == ("declared collapse", "storey 1 column 2")
        assert curve.base_shear_kN[-1] == pytest.approx(resistance - 50, rel=0.02)


def test_demands_are_the_peaks_of_the_loops():
    model = example("brb3", modelling={"core_strain_limit": 0})
    run = shake("native", build_mesh(model), far_field("MUL009"), 2.0, keep_trace=True)
    stretch, force = run.trace.brace_elongation_m[:, 0], run.trace.brace_force_kN[:, 0]
    length, name = math.hypot(3.0, 3.5), run.trace.brace_names[0]
    stiffness = 210e6 * 3600e-6 / (0.73 * length)  # the core is 0.7 of the length, and its ends 10 times as stiff
    own = {quantity: run.trace.member_demands[quantity][name] for quantity in run.demands if "core" in quantity}
    travel = np.abs(np.diff(stretch - force / stiffness)).sum() / (235e3 * 3600e-6 / stiffness)
    assert own == pytest.approx(
        {"core_strain": np.abs(stretch).max() / (0.7 * length), "core_cumulative_ductility": travel}, rel=1e-3
    )
    limit = 0.6 * run.demands["core_strain"].peak
    broken = shake("native", build_mesh(model.with_modelling("", core_strain_limit=limit)), far_field("MUL009"), 2.0)
    assert broken.fractured and not run.fractured
    assert broken.demands["core_strain"].peak == pytest.approx(limit, rel=0.05)


@pytest.mark.parametrize(
    ("name", "quantity", "part"), [("ebf3", "link", "link"), ("ebf3", "tab", "tabs"), ("smf4", "hinge", "beam|column")]
)
def test_a_rotation_is_kept_and_can_end_the_run(name, quantity, part):
    model, record = example(name), far_field("MUL009")
    run = shake("native", build_mesh(model), record, 0.8, keep_trace=True)
    demand = run.demands[f"{quantity}_rotation"]
    moved = np.abs(run.trace.spring_deformation[:, run.trace.spring_names.index(demand.member)]).max()
    storey = int(np.argmax(demand.by_storey))
    assert demand.peak == pytest.approx(moved / (model.link(storey).length_m if part == "link" else 1), rel=0.01)
    assert demand.member.startswith(f"storey {storey + 1} ") and demand.member.split()[2] in part.split("|")
    limited = model.with_modelling("", **{f"{quantity}_rotation_limit": 0.9 * demand.peak})
    ended = shake("native", build_mesh(limited), record, 0.8)
    assert (run.outcome, ended.outcome, ended.limit.quantity) == ("survived", "collapsed", f"{quantity}_rotation")


@pytest.mark.lengthy
@pytest.mark.parametrize("name", ["brb3", "ebf3", "dual4"])
def test_both_solvers_find_the_same_demands(name):
    native, opensees = (shake(solver, build_mesh(example(name)), RECORDS[0], 0.8).demands for solver in SOLVERS)
    assert {key: one.by_storey for key, one in native.items()} == {
        key: pytest.approx(one.by_storey, rel=0.03, abs=1e-4) for key, one in opensees.items()
    }


@pytest.mark.parametrize("path", sorted((ROOT / "models").glob("*.toml")), ids=lambda path: path.stem)
def test_every_column_and_spring_of_every_example_has_its_gauge(path):
    model = huntfill.load_model(path)
    mesh = build_mesh(model)
    assert {spring.name for spring in mesh.springs} <= {gauge.member for gauge in mesh.gauges}
    columns = sum(s.role.endswith("column") for n in range(len(model.storey)) for s in model.outline(n))
    columns += 2 * len(model.storey) * bool(model.gravity_frame)
    assert sum(gauge.quantity == "column_buckling" for gauge in mesh.gauges) == columns


def test_a_spliced_column_is_bowed_as_one_and_keeps_both_sections():
    storeys = example("x3").model_dump(exclude_unset=True)["storey"]
    storeys[2]["splice_m"] = 1.2
    mesh = build_mesh(example("x3", storey=storeys, modelling={"column_elements": 4, "root_fillets": True}))
    gauge = next(
        g for g in mesh.gauges if (g.quantity, g.member) == ("column_buckling_with_bending", "storey 3 column 1")
    )
    elements = mesh.elements[gauge.sensors[0].foot : gauge.sensors[0].top + 1]
    foot, height = mesh.nodes[elements[0].i].y, storeys[2]["height_m"]
    for element in elements:
        top = mesh.nodes[element.j]
        section = catalogue.section(storeys[1 if top.y - foot < 1.21 else 2]["column"])
        assert sum(area for _, area in element.section.layers) == pytest.approx(section.area, rel=0.01)
        assert abs(top.x) == pytest.approx(height / 1000 * math.sin(math.pi * (top.y - foot) / height), abs=1e-9)


@pytest.mark.lengthy
def test_a_study_sweeps_a_limit_and_shows_its_demands(tmp_path):
    frame = portal("HEA140", 300.0, "BRB6000", bracing="diagonal")
    study = Study([frame], RECORDS, sweep={"column_buckling_limit": [1.2, 0]}, **QUICK)
    huntfill.run_study(study, tmp_path, solver="native", jobs=1, report=False)
    results = huntfill.load_results(tmp_path)
    own, higher, without = results.assessments.values()
    assert own.collapse_causes == {"column buckling": 3} and own.s_ct_g < higher.s_ct_g < without.s_ct_g
    assert any("column_elements" in text for text in own.warnings)
    assert any("The pushover" in text and "storey 1 column" in text for text in own.warnings)
    assert any("Nothing ends a run" in text for text in without.warnings)
    assert any("buckling resistance" in text for text in statements(results))
    (table,) = member_tables(results)
    _, _, median, largest, member, _, records, _ = next(row for row in table.rows if "force over" in row[1])
    assert 0.9 < median <= largest < 1 and member.startswith("storey 1 column") and records == 3
    huntfill.export(tmp_path)
    rows = list(csv.DictReader((tmp_path / "members.csv").read_text(encoding="utf-8-sig").splitlines()))
    axial = [row for row in rows if (row["model"], row["quantity"]) == ("portal", "column_buckling")]
    assert len(axial) == len(results.models["portal"].runs)
    assert all((float(row["peak"]) >= 1) == (row["outcome"] == "collapsed") for row in axial)


@pytest.mark.lengthy
def test_a_changed_limit_repeats_only_the_runs_that_reach_one_of_its_values(tmp_path):
    def runs(limit, out):
        frame = portal("HEA140", 300.0, "BRB6000", bracing="diagonal", modelling={"column_buckling_limit": limit})
        study = Study([frame], RECORDS, **QUICK | {"ida": {"max_runs": 7, "first_sa_g": 0.2}})
        found = huntfill.run_study(study, tmp_path / out, solver="native", jobs=1, report=False).models["portal"].runs
        return {(run.record, run.sa_g): run.history for run in found}

    first, second, fresh = runs(1.2, "resumed"), runs(0.9, "resumed"), runs(0.9, "fresh")
    assert {key: (run.outcome, run.demands) for key, run in second.items()} == {
        key: (run.outcome, run.demands) for key, run in fresh.items()
    }
    below = {key for key in first.keys() & second.keys() if first[key].demands["column_buckling"].peak < 0.9}
    assert any(first[key].outcome == "survived" for key in first.keys() & second.keys() - below)
    assert 0 < len(below) == huntfill.status(tmp_path / "resumed")["runs_reused"]


def test_samples_that_fall_under_gravity_are_counted_and_left_out(tmp_path):
    """Gravity takes 0.47 of the resistance, so one limit in four is below that. The others change the capacity."""
    frame, limits = portal("HEA140", 335.0, "BRB6000", bracing="diagonal"), {"low": 0.2, "high": 1.28}
    records = [*RECORDS, Record("r3", made_up_motion(3, 150), 0.02)]
    keys = QUICK | {"ida": {"fill": False, "max_runs": 20}, "uncertainty": {"column_buckling_limit": limits}}
    results = huntfill.run_study(Study([frame], records, **keys), tmp_path, solver="native", jobs=1, report=False)
    found = results.assessments["portal"]
    assert any(text.startswith("1 of 4 sampled models reach a member's limit under gravity") for text in found.warnings)
    assert (found.uncertainty.samples, found.uncertainty.samples_used) == (4, 3)
    assert 0.1 < found.uncertainty.median_shift < 1.5 and min(results.samples_table()["sa_g"]) > 0


def test_limits_can_be_sampled_for_each_member():
    table = {key: {"beta": 0.2, "per": "member"} for key in ("column_buckling_limit", "core_strain_limit")}
    ((sample, case), *_), *_ = Study([example("brb3")], RECORDS, uncertainty=table).inputs.samples.values()
    limits = {f"{gauge.quantity}_limit, {gauge.member}": gauge.limit for gauge in case.structure.gauges if gauge.limit}
    assert len(set(limits.values())) == 12 and limits.items() <= sample.values.items()


def test_stored_results_keep_the_model_that_ran():
    results = huntfill.load_results(ROOT / "tests" / "fixtures" / "folder-0.2.0" / "native")
    assert not any(gauge.acts for model in results.models.values() for gauge in build_mesh(model.building).gauges)
    assert not member_tables(results) and not any("buckling resistance" in text for text in statements(results))


def test_a_stored_dual_frame_keeps_cores_that_took_any_strain():
    results = huntfill.load_results(ROOT / "tests" / "fixtures" / "folder-0.2.0" / "native")
    stored = results.models["dual"].description
    restrained = stored | {"storey": [storey | {"brace": "BRB2000"} for storey in stored["storey"]]}
    assert replace(results.models["dual"], description=restrained).building.modelling.core_strain_limit == 0
