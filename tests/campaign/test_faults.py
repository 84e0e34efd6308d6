"""Real processes that crash, hang, leak and get killed."""

import json
import os
import random
import signal
import sys
import threading
import time

import huntfill
import psutil
import pytest
from support import PaperSolver, lines_in, start_campaign, wait_until, write_study

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux signals and limits")


def run(study, out, solver=None, **options):
    return huntfill.run_study(study, out, solver=solver or PaperSolver(), report=False, **{"jobs": 2} | options)


def band_around_one_run(clean):
    """Peak ground accelerations that only the first run of the first record has."""
    model = clean.models["small"]
    peak = model.runs[0].scale * model.intensities_g["pga"]["r00"]
    return (peak * 0.999, peak * 1.001)


@pytest.mark.parametrize(
    ("fault", "outcome"),
    [
        ("segfault", "crashed"),
        ("exit", "crashed"),
        ("raise", "crashed"),
        ("hang", "timed_out"),
        ("diverge", "not_converged"),
    ],
)
def test_a_fault_costs_one_run(tmp_path, fault, outcome):
    study = write_study(tmp_path, 3, "first_sa_g = 0.36\n[failures]\ntime_limit_s = 6", max_runs=12)
    clean = run(study, tmp_path / "clean")
    faulty = PaperSolver(fault, band_around_one_run(clean))
    found = run(study, tmp_path / "out", faulty).summary["models"]["small"]
    assert found["outcomes"][outcome] == found["failures"]["undecided"] == 1
    assert found["capacities_g"] == clean.summary["models"]["small"]["capacities_g"]
    assert found["failures"]["records_affected"] == ["r00"]
    assert any("did not finish" in warning for warning in found["warnings"])
    if outcome != "not_converged":
        assert run(study, tmp_path / "out").summary["models"]["small"]["outcomes"][outcome] == 1
        assert run(study, tmp_path / "out", retry_failed=True).summary["models"]["small"]["outcomes"][outcome] == 0


def test_both_extreme_readings_are_given(tmp_path):
    results = run(write_study(tmp_path, 3, max_runs=16), tmp_path / "out", PaperSolver("diverge", (0.7, 1.0)))
    found = results.summary["models"]["small"]
    assert found["failures"]["counted_as_collapse"] == found["outcomes"]["not_converged"] > 0
    assert found["failures"]["s_ct_if_collapsed_g"] == found["s_ct_g"] < found["failures"]["s_ct_if_survived_g"]


def test_a_campaign_in_which_nothing_finishes_is_an_error(tmp_path):
    with pytest.raises(huntfill.AnalysisError, match=r"no run finished.*on purpose"):
        run(write_study(tmp_path, 1, max_runs=2), tmp_path / "out", PaperSolver("raise", (0, 99)))


def test_a_leaking_worker_is_replaced(tmp_path):
    log = tmp_path / "log"
    found = run(
        write_study(tmp_path, 1, max_runs=5), tmp_path / "out", PaperSolver("leak", (0, 99), log=str(log)), jobs=1
    )
    assert found.summary["models"]["small"]["outcomes"]["crashed"] == 0
    assert len(set(log.read_text().split())) >= 3


@pytest.mark.parametrize(
    ("sign", "whole_group"), [(signal.SIGINT, True), (signal.SIGTERM, False), (signal.SIGKILL, False)]
)
def test_stopping_leaves_no_process_behind(tmp_path, sign, whole_group):
    log = tmp_path / "log"
    process = start_campaign(write_study(tmp_path), tmp_path / "out", f"PaperSolver('hang', (0, 99), log={str(log)!r})")
    wait_until(lambda: lines_in(log) == 2)
    assert huntfill.status(tmp_path / "out")["state"] == "running"
    with pytest.raises(huntfill.InputError, match="another huntfill is running"):
        run(tmp_path / "study.toml", tmp_path / "out")
    family = psutil.Process(process.pid).children(recursive=True)
    (os.killpg if whole_group else os.kill)(process.pid, sign)
    errors = process.communicate(timeout=30)[1]

    def is_alive(child):
        try:
            return child.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    wait_until(lambda: not any(map(is_alive, family)), 30)
    assert huntfill.status(tmp_path / "out")["state"] == "interrupted"
    if sign != signal.SIGKILL:
        assert process.returncode == 130
        assert "resume" in errors and "Traceback" not in errors


@pytest.mark.parametrize("kills", [3, pytest.param(20, marks=pytest.mark.lengthy)])
@pytest.mark.lengthy
def test_kills_change_nothing(tmp_path, kills):
    study, journal, chance = write_study(tmp_path, 24, max_runs=12), tmp_path / "out" / "runs.journal", random.Random(7)
    for _ in range(kills):
        goal = lines_in(journal) + chance.randrange(1, 10)
        process = start_campaign(study, tmp_path / "out")
        wait_until(lambda goal=goal: lines_in(journal) >= goal)
        time.sleep(chance.uniform(0, 0.02))
        process.kill()
        process.communicate()
        assert process.returncode == -signal.SIGKILL
    assert run(study, tmp_path / "out").summary == run(study, tmp_path / "unbroken", jobs=1).summary


def test_a_full_disk_is_explained_and_resumed(tmp_path):
    study = write_study(tmp_path)
    limit = "import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (5000, 5000))"
    process = start_campaign(study, tmp_path / "out", prelude=limit)
    errors = process.communicate()[1]
    assert process.returncode == 1 and "run the same command" in errors and "Traceback" not in errors
    assert not (tmp_path / "out" / "runs.journal").read_bytes().endswith(b"\n")
    assert run(study, tmp_path / "out").summary == run(study, tmp_path / "unbroken").summary
    assert json.loads((tmp_path / "out" / "progress.json").read_text())["runs_reused"] > 0


@pytest.mark.lengthy
def test_a_dask_cluster_that_loses_a_worker_gives_the_local_result(tmp_path):
    from distributed import LocalCluster

    study, journal = write_study(tmp_path, 6), tmp_path / "out" / "runs.journal"
    killed = []
    loopback = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    loopback["scheduler_kwargs"] = {"dashboard": False}
    with LocalCluster(n_workers=2, threads_per_worker=1, local_directory=str(tmp_path), **loopback) as cluster:

        def kill_one():
            wait_until(lambda: lines_in(journal) > 15)
            os.kill(next(iter(cluster.workers.values())).pid, signal.SIGKILL)
            killed.append(lines_in(journal))

        killer = threading.Thread(target=kill_one)
        killer.start()
        remote = run(study, tmp_path / "out", PaperSolver(seconds=0.05), jobs=None, scheduler=cluster.scheduler_address)
        killer.join()
    assert killed[0] < lines_in(journal)
    assert remote.summary == run(study, tmp_path / "local").summary


def test_idle_workers_help_with_the_last_records_and_change_nothing(tmp_path):
    study, log = write_study(tmp_path, records=1), tmp_path / "log"
    alone = huntfill.run_study(study, tmp_path / "alone", solver=PaperSolver(), jobs=1, report=False)
    helped = huntfill.run_study(
        study, tmp_path / "helped", solver=PaperSolver(seconds=0.2, log=str(log)), jobs=3, report=False
    )
    assert helped.runs_table() == alone.runs_table()
    assert lines_in(tmp_path / "helped" / "runs.journal") == lines_in(tmp_path / "alone" / "runs.journal")
    assert len(set(log.read_text().split())) == 3
