"""One number names this release everywhere, and stored results name the release that made them."""

import json
import re
import tomllib

import huntfill
import pytest
from huntfill.report.methods import statements
from support import ROOT, PaperSolver, cli, without_limits, write_study

FIXTURES = ROOT / "tests" / "fixtures"


def test_the_package_the_command_and_the_citation_give_one_number():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    source = (ROOT / project["tool"]["hatch"]["version"]["path"]).read_text()
    assert "version" not in project["project"] and f'VERSION = "{huntfill.__version__}"' in source
    assert re.findall(r"(?m)^version: (.*)", (ROOT / "CITATION.cff").read_text()) == [huntfill.__version__]
    assert cli("--version").stdout.strip() == huntfill.__version__


def test_new_results_name_this_release(tmp_path):
    huntfill.run_study(write_study(tmp_path, 2), tmp_path / "out", solver=PaperSolver(), jobs=1, report=False)
    stored = huntfill.load_results(tmp_path / "out")
    named = {run.versions["huntfill"] for run in stored.models["small"].runs} | {stored.versions["huntfill"]}
    assert named == {json.loads((tmp_path / "out" / "summary.json").read_text())["release"], huntfill.__version__}
    assert len(named) == 1


@pytest.mark.parametrize(
    ("folder", "release", "of_runs"), [("store-v1", "0.1.0", None), ("folder-0.2.0/native", "0.2.0", "0.2.0")]
)
def test_the_two_releases_that_called_themselves_alike_are_told_apart(folder, release, of_runs):
    stored = huntfill.load_results(FIXTURES / folder)
    assert stored.versions["huntfill"] == release
    assert {run.versions.get("huntfill") for model in stored.models.values() for run in model.runs} == {of_runs}


def test_a_resumed_folder_says_which_release_made_each_run(tmp_path):
    """Its moment frame alone, whose runs all still serve."""
    study = without_limits(FIXTURES / "folder-0.2.0" / "study.toml", tmp_path / "folder")
    folder = study.parent
    study.write_text(re.sub(r"(?s)models = \[.*?]", 'models = ["beam-hinges.toml"]', study.read_text()))
    returned = huntfill.run_study(study, folder / "native", solver="native", jobs=1, report=False)
    for results in (returned, huntfill.load_results(folder / "native")):
        assert {run.versions["huntfill"] for run in results.models["beam-hinges"].runs} == {"0.2.0"}
        assert results.versions["huntfill"] == huntfill.__version__
    stated = f"huntfill {huntfill.__version__} assessed these results. Of their runs, release 0.2.0 made 8."
    assert stated in statements(returned)
