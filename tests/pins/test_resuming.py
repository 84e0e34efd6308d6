"""A folder of release 0.2.0 resumes. Never regenerate it: that release wrote it, on each solver."""

import json
import shutil
from dataclasses import replace

import huntfill
import pytest
from huntfill.campaign.case import CaseUnderMotion
from huntfill.report.methods import input_tables
from huntfill.serialisation import to_json_value
from huntfill.solvers.history import History
from support import ROOT, SOLVERS, PaperSolver, made_up_motion, without_limits

FOLDER = ROOT / "tests" / "fixtures" / "folder-0.2.0"


def run_lines(out):
    return [line for line in (out / "runs.journal").read_text().splitlines() if line.split()[1].startswith("run:")]


@pytest.mark.parametrize("solver", SOLVERS)
@pytest.mark.lengthy
def test_only_the_histories_in_which_a_brace_broke_are_repeated(tmp_path, solver):
    """That release counted elastic cycles towards a brace's fracture. The fibre rule and springs are as they were."""
    out = shutil.copytree(FOLDER / solver, tmp_path / "out")
    study = without_limits(FOLDER / "study.toml", tmp_path / "inputs")
    results = huntfill.run_study(study, out, solver=solver, jobs=1, report=False)
    old = {line.split()[1]: json.loads(line.split(" ", 2)[2]) for line in run_lines(FOLDER / solver)}
    took = {entry["solver_cpu_s"]: entry for entry in old.values()}  # no repeat takes exactly as long
    for name, model in results.models.items():
        for run in (run.history for run in model.runs):
            broke = name != "fibre" and any(member.endswith(("rising", "falling")) for member in run.fractured)
            assert (run.solver_cpu_s not in took) == broke, name
    repeated = len(run_lines(out)) - len(old)
    assert 0 < repeated == 56 - huntfill.status(out)["runs_reused"]


@pytest.mark.parametrize(("outcome", "steps"), [("survived", 100), ("timed_out", 0)])
def test_a_run_that_kept_no_steps_may_have_broken_a_brace(outcome, steps):
    model = huntfill.load_model(FOLDER / "seki-simpson.toml").with_modelling("", column_buckling_limit=0)
    inputs = huntfill.Study([model], [huntfill.Record(f"r{n}", made_up_motion(n), 0.01) for n in (0, 1)]).inputs
    case, solver = inputs.cases[0], PaperSolver()
    now = CaseUnderMotion(solver, case, solver.modal(case.structure), inputs.motions[0], 1.0)
    then = replace(now, case=replace(case, structure=case.structure.counting_elastic_cycles))
    entry = to_json_value(History(outcome, 0.0, (), (), (), 1, 0.0, steps=steps))
    assert now.stored({f"{then.keys[-1]}:0.5": entry}, 0.5) == (entry if steps else None)


def test_its_report_still_lists_the_hinges_of_a_frame_with_braces():
    assert "Springs of dual" in [table.title for table in input_tables(huntfill.load_results(FOLDER / "native"))]
