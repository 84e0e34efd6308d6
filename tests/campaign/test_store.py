import csv
import json
import shutil

import h5py
import huntfill
import numpy as np
import pytest
from huntfill.campaign.journal import Journal
from support import ROOT, SMALL_MODEL, PaperSolver, lines_in, write_study

FIRST_FORMAT = ROOT / "tests" / "fixtures" / "store-v1"


@pytest.fixture
def new_runs(tmp_path):
    """Runs a study, and tells how many histories that took."""

    def run(study):
        before = lines_in(tmp_path / "log")
        huntfill.run_study(study, tmp_path / "out", solver=PaperSolver(log=str(tmp_path / "log")), jobs=1, report=False)
        return lines_in(tmp_path / "log") - before

    return run


def test_only_what_is_new_is_run(tmp_path, new_runs):
    assert new_runs(write_study(tmp_path, 3, max_runs=8)) == 24
    first = (tmp_path / "out" / "summary.json").read_text()
    assert new_runs(write_study(tmp_path, 3, '[assessment]\nratings = "CCC"\n[hazard]\nk = 2.5', max_runs=8)) == 0
    assert new_runs(write_study(tmp_path, 3, model=SMALL_MODEL.replace("q = 4.0", "q = 3.0"), max_runs=8)) == 0
    assert new_runs(write_study(tmp_path, 3, max_runs=10)) == 6
    assert new_runs(write_study(tmp_path, 3, max_runs=8)) == 0
    assert (tmp_path / "out" / "summary.json").read_text() == first, "other stored runs do not leak into the result"
    assert new_runs(write_study(tmp_path, 4, max_runs=8)) == 8


def test_nothing_stale_is_reused_and_nothing_old_is_lost(tmp_path, new_runs):
    assert new_runs(write_study(tmp_path, 2, max_runs=3)) == 6
    assert new_runs(write_study(tmp_path, 2, model=SMALL_MODEL.replace("SHS100x6", "SHS100x8"), max_runs=3)) == 6
    (earlier,) = (tmp_path / "out" / "earlier").iterdir()
    assert huntfill.load_results(earlier).models["small"].description["storey"][0]["brace"] == "SHS100x6"
    assert new_runs(write_study(tmp_path, 2, "[history]\ndrift_cap = 0.08", max_runs=3)) == 6
    study = write_study(tmp_path, 2, max_runs=3)
    np.savetxt(tmp_path / "records" / "r00.txt", np.loadtxt(tmp_path / "records" / "r00.txt")[::-1])
    assert new_runs(study) == 3


def test_results_come_back_whole(tmp_path):
    solver = PaperSolver("raise", (0.3, 0.5))
    written = huntfill.run_study(write_study(tmp_path), tmp_path / "out", solver=solver, jobs=2, report=False)
    read = huntfill.load_results(tmp_path / "out")
    assert written.summary["models"]["small"]["outcomes"]["crashed"]
    assert read.models["small"].runs == written.models["small"].runs
    assert read.summary == written.summary == json.loads((tmp_path / "out" / "summary.json").read_text())
    assert read.models["small"].arrays()["peak_drifts"].shape == (40, 1)


def test_a_damaged_journal_line_costs_only_itself(tmp_path):
    journal = Journal(tmp_path / "j")
    for key in "abc":
        journal.put(key, {"value": 123})
    journal.close()
    (tmp_path / "j").write_bytes((tmp_path / "j").read_bytes().replace(b'b {"value":123', b'b {"value":124')[:-4])
    journal = Journal(tmp_path / "j")
    journal.put("d", 1)
    journal.close()
    journal = Journal(tmp_path / "j")
    assert [key in journal for key in "abcd"] == [True, False, False, True]
    journal.close()


def test_a_store_of_the_first_format_opens_whole(tmp_path):
    """Never regenerate this fixture: it stands for the results that users have."""
    out = shutil.copytree(FIRST_FORMAT, tmp_path / "out")
    results = huntfill.load_results(out)
    assert results.summary == json.loads((out / "summary.json").read_text())
    model = results.models["xbf3"]
    assert (len(model.runs), len(model.audit_runs), len(model.pushovers), len(results.records)) == (24, 2, 2, 3)
    assert {name: found.sa_g for name, found in model.capacities(results.policy).items()} == results.summary["models"][
        "xbf3"
    ]["capacities_g"]
    assert model.pushover.base_shear_kN.max() == results.summary["models"]["xbf3"]["pushover"]["v_max_kN"]
    with huntfill.export(out)[0].open() as file:
        assert [float(row["max_drift"]) for row in csv.DictReader(file)] == pytest.approx(model.arrays()["max_drift"])
    journal = Journal(out / "runs.journal")
    assert all(
        line.split()[1].decode() in journal for line in (FIRST_FORMAT / "runs.journal").read_bytes().splitlines()
    )
    journal.close()


def test_a_newer_or_broken_store_is_refused(tmp_path):
    shutil.copy(FIRST_FORMAT / "results.h5", tmp_path)
    with h5py.File(tmp_path / "results.h5", "r+") as file:
        file.attrs["format_version"] = 99
    with pytest.raises(huntfill.InputError, match="newer huntfill"):
        huntfill.load_results(tmp_path)
    (tmp_path / "results.h5").write_bytes(b"not HDF5")
    with pytest.raises(huntfill.InputError, match="damaged"):
        huntfill.load_results(tmp_path)


def test_a_store_of_the_second_format_opens_whole(tmp_path):
    """Never regenerate this fixture either."""
    out = shutil.copytree(FIRST_FORMAT.with_name("store-v2"), tmp_path / "out")
    results = huntfill.load_results(out)
    assert results.summary == json.loads((out / "summary.json").read_text())
    model, found = results.models["small"], results.assessments["small"]
    assert [len(sample.runs) for sample in model.samples] == [8] * 3 and len(model.runs) == 24
    assert {name: one.sa_g for name, one in model.capacities(results.policy).items()} == found.capacities_g
    assert found.uncertainty.samples == 3 and "numba" in model.runs[0].versions
    assert [path.stem for path in huntfill.export(out)] == ["runs", "storeys", "capacities", "assessments", "samples"]


def test_a_store_of_the_third_format_opens_whole(tmp_path):
    """Nor this one."""
    out = shutil.copytree(FIRST_FORMAT.with_name("store-v3"), tmp_path / "out")
    results = huntfill.load_results(out)
    assert results.summary == json.loads((out / "summary.json").read_text())
    model, found = results.models["small"], results.assessments["small"]
    assert len(model.runs) == 24
    assert {name: one.sa_g for name, one in model.capacities(results.policy).items()} == found.capacities_g
