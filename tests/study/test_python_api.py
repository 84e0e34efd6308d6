"""Studies built in Python, their typed results, and bad arguments."""

import json

import huntfill
import nbformat
import numpy as np
import pandas
import pytest
from huntfill import InputError, Record, plots
from huntfill.motions.motion import Motion
from huntfill.serialisation import to_json_value
from matplotlib.figure import Figure
from nbclient import NotebookClient
from support import ROOT, PaperSolver, example, made_up_motion, write_study

RECORDS = [Record(f"r{seed:02d}", made_up_motion(seed, 300 + 10 * seed), 0.01) for seed in range(4)]
STORE = ROOT / "tests" / "fixtures" / "store-v1"
FRAME = {"t1_s": 0.6, "ductility": 4, "s_mt_g": 0.9, "q": 4}
CAPACITIES = {"a": 1.0, "b": 2.0}


def run(study, out):
    return huntfill.run_study(study, out, solver=PaperSolver(), jobs=1, report=False)


def test_a_study_in_memory_equals_its_files(tmp_path):
    (tmp_path / "site.csv").write_text("SA(0.5) (g),annual rate\n0.1,1e-2\n1,2e-4\n10,1e-7\n")
    from_files = run(write_study(tmp_path, 4, '[hazard]\nfile = "site.csv"'), tmp_path / "out")
    frame, hazard = huntfill.load_model(tmp_path / "model.toml"), huntfill.load_hazard(tmp_path / "site.csv")
    results = run(huntfill.Study([frame], RECORDS, ida={"max_runs": 10}, hazard=hazard), tmp_path / "out")
    assert huntfill.status(tmp_path / "out")["runs_reused"] == 40
    assert results.summary == to_json_value(results.overall) | {"release": huntfill.__version__}
    assert results.summary | {"inputs": None} == from_files.summary | {"inputs": None}
    assert [one.kind for one in results.overall.inputs] == [one.kind for one in from_files.overall.inputs]

    runs, capacities = pandas.DataFrame(results.runs_table()), pandas.DataFrame(results.capacities_table())
    weakest_collapses = runs[runs.outcome == "collapsed"].groupby("record").sa_g.min()
    assert weakest_collapses.tolist() == pytest.approx(capacities.upper_g.tolist())
    assert pandas.DataFrame(results.storeys_table()).peak_drift.tolist() == runs.max_drift.tolist()


def test_a_curve_in_memory_keeps_its_period(tmp_path):
    (tmp_path / "site.csv").write_text("SA(2.0) (g),annual rate\n0.1,1e-2\n1,2e-4\n")
    study = huntfill.Study([example("x3")], RECORDS, hazard=huntfill.load_hazard(tmp_path / "site.csv"))
    with pytest.raises(InputError, match=r"holds 2 s, but 0\.5 s is needed"):
        run(study, tmp_path / "out")


def test_results_of_the_first_release_are_typed_too():
    found, stored = huntfill.load_results(STORE).assessments["xbf3"], json.loads((STORE / "summary.json").read_text())
    model = stored["models"]["xbf3"]
    assert (found.q, found.risk.maf, found.audit.runs) == (model["q"], model["risk"]["maf"], 2)
    assert found.pushover.targets["n2"].roof_m == model["pushover"]["targets"]["n2"]["roof_m"]
    assert found.measures["pga"].by_drift.fractiles_g.shape == (30, 3)


def test_a_notebook_shows_a_bar_and_the_results(tmp_path):
    code = (
        f"import sys; sys.path.append({str(ROOT / 'tests')!r})\nimport huntfill\nfrom support import PaperSolver\n"
        f"huntfill.run_study({str(write_study(tmp_path, 3))!r}, 'out', solver=PaperSolver(), jobs=1, report=False)"
    )
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)])
    NotebookClient(notebook, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = notebook.cells[0].outputs
    bar, table = (output["data"]["text/html"] for output in outputs if output["output_type"] != "stream")
    printed = "".join(output["text"] for output in outputs if output["output_type"] == "stream")
    assert all(line.startswith("warning: r0") for line in printed.splitlines())  # of the made-up records, and no log
    assert '<progress value="30" max="30">' in bar and "finished" in bar
    assert "<td>small</td>" in table and "Only 3 records" in table


def test_a_motions_intensity_is_the_geometric_mean_of_its_horizontal_components():
    one, four = RECORDS[0], Record("four times", 4 * RECORDS[0].accel_g, 0.01)
    assert Motion(one, four, RECORDS[1]).spectrum_g([0, 1]) == pytest.approx(2 * Motion(one).spectrum_g([0, 1]))
    motions = (Motion(one), Motion(one, four), Motion(four, one), Motion(one, upward=four))
    assert len({motion.digest for motion in motions}) == 4


def without_groups():
    results = huntfill.load_results(STORE)
    results.summary["groups"] = {}
    return results


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: huntfill.modal(example("x3"), solver="nativ"), "Did you mean 'native'"),
        (lambda: huntfill.brace_test("SHS100x6", 4, solver="nativ"), "Did you mean 'native'"),
        (lambda: huntfill.run_study(huntfill.Study([example("x3")], RECORDS), "o", solver="nativ"), "nativ"),
        (lambda: huntfill.run_study(huntfill.Study([example("x3")], RECORDS), "o", solver="native", audit=-1), "audit"),
        (lambda: huntfill.run_study(huntfill.Study([example("x3")], RECORDS), "o", jobs="2"), "jobs"),
        (lambda: huntfill.run_study({"models": []}, "o"), "must be a Study"),
        (lambda: huntfill.Seismic(ag_g=24, ground="B", q=4), "Seismic: ag_g.*24.*unit"),
        (lambda: huntfill.Building(**example("x3").model_dump() | {"bay_m": 6000}), "Building: bay_m"),
        (lambda: huntfill.UserFrame(floor_nodes=[1]), "storey_heights: this key is required"),
        (lambda: huntfill.Study([example("x3")], RECORDS, solvr="native"), "Did you mean 'solver'"),
        (lambda: huntfill.Study([example("x3")] * 2, RECORDS), "two are called 'x3'"),
        (lambda: huntfill.Study([example("x3")], [np.ones(9)]), "list of huntfill.Record"),
        (lambda: huntfill.Study(example("x3"), RECORDS), "models: should be a list"),
        (lambda: huntfill.history(example("x3"), RECORDS, 1.0), "must be a Record, not list"),
        (lambda: huntfill.history(example("x3"), RECORDS[0], "1"), "Sa"),
        (lambda: huntfill.modal({"name": "x"}), "must be a Building"),
        (lambda: huntfill.size_members(example("x3"), q=0), "q"),
        (lambda: Record("r", ["a"] * 9, 0.01), "list of numbers"),
        (lambda: huntfill.assess(CAPACITIES, **FRAME, mce="category"), r"gives S_MT = 1\.5 g"),
        (lambda: huntfill.assess({"a": 1.0, "b": "high"}, **FRAME), "capacities.b"),
        (lambda: huntfill.assess(CAPACITIES, **FRAME, hazard="site.csv"), "must be a HazardCurve"),
        (lambda: huntfill.load_calibration(STORE), "no finished calibration"),
        (lambda: plots.plot_group(Figure().add_subplot(), without_groups()), "no performance group"),
        (lambda: plots.plot_group(Figure().add_subplot(), huntfill.load_results(STORE), "x"), "is called 'x'"),
        (lambda: plots.plot_ida(Figure().add_subplot(), huntfill.load_results(STORE), measure="avgsa"), "'avg_sa'"),
    ],
)
def test_bad_arguments_are_input_errors(tmp_path, monkeypatch, call, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        call()
    assert list(tmp_path.iterdir()) == []


def test_a_bad_setting_is_still_a_value_error():
    with pytest.raises(ValueError, match="ground"):
        huntfill.Seismic(ag_g=0.2, ground="F", q=4)


def test_a_setting_that_cannot_act_is_named():
    found = huntfill.assess(CAPACITIES, **FRAME | {"s_mt_g": 1.5}, mce="category", yield_drift="peak")
    assert "no effect on collapse capacities: yield_drift." in found["warnings"][-1]
