"""The commands as a user types them, on the real OpenSees."""

import json
import os

import pytest
from support import ROOT, SMALL_MODEL, cli, cli_json, write_study

XBF3 = ROOT / "models" / "xbf3.toml"


def test_run_status_export_and_assess(tmp_path):
    study, out = write_study(tmp_path, 3, max_runs=6), tmp_path / "out"
    done = cli("run", study, "--out", out, "--jobs", 2, "--no-report", "--json")
    assert "Terminating" not in done.stderr and "WARNING" not in done.stderr and "response histories" in done.stderr
    summary = json.loads(done.stdout)
    assert summary == json.loads((out / "summary.json").read_text())
    model = summary["models"]["small"]
    assert list(model["outcomes"]) == ["survived", "collapsed", "not_converged", "crashed", "timed_out"]
    assert model["q"] == pytest.approx(4 * model["s_ct_g"] / model["s_mt_g"] * model["ssf"] / model["acmr_required"])
    assert [cli_json("status", out)[key] for key in ("state", "runs_done")] == ["finished", 18]

    cli("export", out)
    frame = ("--t1", model["t1_s"], "--ductility", model["ductility"], "--s-mt", model["s_mt_g"], "--q", 4)
    assessed = cli_json("assess", out / "capacities.csv", *frame)
    for key in ("t1_s", "s_ct_g", "cmr", "ssf", "acmr", "acmr_required", "q", "maf_collapse", "capacities_g"):
        assert assessed[key] == pytest.approx(model[key])

    audited = cli_json("run", study, "--out", out, "--solver", "native", "--audit", 4, "--no-report")["models"]["small"]
    assert (audited["audit"]["runs"], audited["audit"]["agrees"]) == (4, True)


def test_single_analyses(tmp_path):
    assert cli_json("modal", XBF3)["periods_s"] == pytest.approx([0.549, 0.230, 0.150], rel=0.003)
    pushed = cli_json("pushover", XBF3, "--solver", "native", "--yield-drift", "peak")
    assert pushed["q"] == pytest.approx(
        pushed["overstrength"] * pushed["ultimate_drift"] / pushed["roof_drift_at_v_max"]
    )
    run = cli_json("history", XBF3, "p695-far-field:MUL009", "--sa", 0.97, "--out", tmp_path)
    assert (run["outcome"], run["max_drift"]) == ("survived", pytest.approx(0.0257, rel=0.05))
    assert len((tmp_path / "response.csv").read_text().splitlines()) == run["steps"] + 2
    assert run["solver_cpu_s"] > 0 and (tmp_path / "brace-loops.png").exists()


def test_the_native_solver_works_where_opensees_does_not_load(tmp_path):
    (tmp_path / "openseespy").mkdir()
    (tmp_path / "openseespy" / "__init__.py").write_text("raise ImportError('libblas.so.3: not found')")
    broken = {"env": os.environ | {"PYTHONPATH": str(tmp_path)}}
    assert "libblas.so.3" in cli("doctor", code=1, **broken).stdout
    assert "--solver native" in cli("modal", XBF3, code=1, **broken).stderr
    assert cli_json("modal", XBF3, "--solver", "native", **broken)["periods_s"][0] == pytest.approx(0.549, rel=0.003)
    assert cli_json("doctor")["opensees"]["loads"]


def test_compiled_code_is_kept_between_processes_outside_the_install(tmp_path):
    cli("modal", XBF3, "--solver", "native")
    assert "Compiling" not in cli("modal", XBF3, "--solver", "native").stderr
    assert not list((ROOT / "engine").rglob("*.nbc"))
    (tmp_path / "file").touch()
    nowhere = os.environ | {"HUNTFILL_CACHE_DIR": str(tmp_path / "file"), "TMPDIR": str(tmp_path)}
    assert cli_json("doctor", env=nowhere)["native"]["cache"].startswith(str(tmp_path / "huntfill-cache-"))


def test_init_never_overwrites(tmp_path):
    assert "studies/quickstart.toml" in cli_json("init", tmp_path)["copied"]
    (tmp_path / "models" / "xbf3.toml").write_text("mine")
    assert cli_json("init", tmp_path)["copied"] == []
    assert (tmp_path / "models" / "xbf3.toml").read_text() == "mine"


def test_a_failed_check_is_a_result(tmp_path):
    (tmp_path / "weak.toml").write_text(SMALL_MODEL.replace("SHS100x6", "SHS50x4"))
    assert cli_json("check", tmp_path / "weak.toml")["passed"] is False
    cli("design", tmp_path / "weak.toml", "--q", 2.5, "-o", tmp_path / "sized.toml")
    assert "Passes. Governed by" in cli("check", tmp_path / "sized.toml").stdout


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["modal", "missing.toml"], "missing.toml: no such file"),
        (["history", XBF3, "p695-far-field:MUL09", "--sa", "1"], "Did you mean 'MUL009'"),
        (["history", XBF3, "p695-far-field:MUL", "--sa", "1"], "--component"),
        (["history", XBF3, "p695-far-field:MUL009", "--sa", "nan"], "--sa"),
        (["record", "p695-farfield"], "Did you mean 'p695-far-field'"),
        (["brace", "SHS100", "--length", "4"], "SHS140x10"),
        (["run", XBF3, "--out", "out"], "models: this key is required"),
        (["report", "."], "no results here"),
        (["status", "."], "no campaign"),
        (["design", XBF3, "-o", XBF3], "overwrite"),
    ],
)
def test_bad_input_gets_a_message_and_exit_code_2(tmp_path, arguments, message):
    done = cli(*arguments, "--json", code=2, cwd=tmp_path)
    assert message in done.stderr and done.stdout == ""
    assert list(tmp_path.iterdir()) == []
