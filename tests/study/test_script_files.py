"""An unedited script with its model file, from `init --from` to a report."""

import math
import pickle
import re
import shutil

import huntfill
import pytest
from huntfill import InputError, Record
from huntfill.solvers import get_solver
from huntfill.solvers.opensees.scripts.loading import load_script
from support import ROOT, cli, cli_json, lines_in, made_up_motion

G = 9.80665
QUAKES = [Record(name, made_up_motion(seed, 200), 0.01) for seed, name in enumerate("abc")]
QUICK = {"history": {"trim": False}, "pushover": {"step_drift": 1e-3}}

TCL = """model basic -ndm 2 -ndf 3
set I 2e-4
set notes none
node 1 0 0; node 2 0 3 -mass 80 0 0
fix 1 1 1 1
geomTransf Linear 1
element elasticBeamColumn 1 1 2 1.0 2e8 $I 1
pattern Plain 1 Linear { load 2 0 -784.532 0 }
constraints Plain; numberer RCM; system BandGeneral; test NormDispIncr 1e-8 10; algorithm Newton
integrator LoadControl 1.0; analysis Static; analyze 1
loadConst -time 0.0
rayleigh [expr 2 * 0.05 * sqrt([lindex [eigen -fullGenLapack 1] 0])] 0 0 0
"""
FILE = """script = "pier.tcl"
length_unit = "m"
force_unit = "kN"
[seismic]
ag_g = 0.24
ground = "B"
q = 4
[variables]
I = 4e-4
notes = "some"
[quantities.moment]
elements = 1
response = "force"
component = 2
limits = [1176.8]
collapse = 2353.6
"""


def period_s(inertia):
    return 2 * math.pi * math.sqrt(80 * 27 / (3 * 2e8 * inertia))


@pytest.fixture
def pier(tmp_path):
    (tmp_path / "pier.tcl").write_text(TCL)
    (tmp_path / "pier.toml").write_text(FILE)
    return tmp_path / "pier.toml"


@pytest.mark.lengthy
def test_init_writes_a_file_that_works_once_it_is_filled_in(pier, tmp_path):
    done = cli_json("init", tmp_path / "new", "--from", pier.with_suffix(".tcl"), "--set", "I=8e-4")
    path, text = tmp_path / "new" / "pier.toml", (tmp_path / "new" / "pier.toml").read_text()
    assert done["floor_nodes"] == [2] and re.search(r"(?s)about g in m/s2.*steel in kN", text)
    with pytest.raises(InputError, match=r"(?s)length_unit: this key is required.*force_unit.*ag_g"):
        huntfill.load_model(path)
    for key, value in zip(done["to_fill_in"], ('"m"', '"kN"', 0.24, '"B"', 4), strict=True):
        text = re.sub(rf"(?m)^# {key} =.*", f"{key} = {value}", text)
    path.write_text(text)
    found = cli_json("check", path, "--out", tmp_path / "picture")
    assert (found["floor_nodes"], found["storey_heights_m"], found["warnings"]) == ([2], [3], [])
    assert found["periods_s"] + found["damping_ratios"] == pytest.approx([period_s(8e-4), 0.05], rel=1e-5)
    assert found["native_lacks"] == []
    assert "floor nodes,0,3" in (tmp_path / "picture" / "model.csv").read_text()
    assert "is kept" in cli("init", tmp_path / "new", "--from", pier.with_suffix(".tcl"), code=2).stderr
    assert path.read_text() == text


@pytest.mark.lengthy
def test_a_study_assesses_its_quantities_and_a_changed_comment_repeats_no_run(pier, tmp_path):
    """It is elastic, so its weight times its height, 2353.6 kNm, is reached at 1 g under every record."""

    def run(report):
        study = huntfill.Study([pier], QUAKES[:2], sweep={"I": [8e-4]}, **QUICK)
        return huntfill.run_study(study, tmp_path / "out", jobs=1, report=report)

    run(report=False)
    stored = lines_in(tmp_path / "out" / "runs.journal")
    pier.with_suffix(".tcl").write_text(f"# A comment moves every line.\n{TCL}")
    pier.write_text(FILE.replace("1176.8", "588.4"))
    run(report=True)
    assert lines_in(tmp_path / "out" / "runs.journal") == stored
    found = huntfill.load_results(tmp_path / "out").assessments
    assert [one.t1_s for one in found.values()] == pytest.approx([period_s(4e-4), period_s(8e-4)], rel=1e-5)
    assert (found["pier"].s_ct_g, found["pier"].limits[0].fractiles_g[1]) == pytest.approx((1.0, 0.25), rel=0.05)
    page = (tmp_path / "out" / "report.html").read_text()
    assert "with I = 0.0004" in page and "collapse when moment reaches 2353.6" in page


def test_a_loaded_model_needs_neither_its_folder_nor_tcl(pier, tmp_path):
    sent = pickle.dumps(huntfill.load_model(pier))
    shutil.rmtree(tmp_path)
    assert get_solver("opensees").modal(pickle.loads(sent)).periods_s == pytest.approx([period_s(4e-4)], rel=1e-5)


def test_samples_vary_its_variables(pier):
    study = huntfill.Study([pier], QUAKES, uncertainty={"I": {"beta": 0.3}}, **QUICK)
    ((_, samples),) = study.inputs.samples.items()
    assert len({sample.values["I"] for sample, _ in samples}) == 3
    for sample, case in samples:
        assert case.model.measured.periods_s == pytest.approx([period_s(sample.values["I"])], rel=1e-5)


def test_a_build_function_keeps_the_key_that_release_0_2_gave_it():
    """The digest is from that release. It changes with any edit of the example."""
    model = load_script(ROOT / "models" / "oscillator.py")
    assert model.digest == "faf2b47a54e5082d4ea35c007237bf815b16082ed0a7639c9afd276e0fc5a34b"


@pytest.mark.lengthy
def test_sweeps_take_its_damping_and_refuse_what_changes_nothing(pier):
    model = huntfill.load_model(pier)
    cases = huntfill.Study([model], QUAKES, sweep={"damping_ratio": [0.01]}).inputs.cases
    assert [case.model.measured.damping_ratios[0] for case in cases] == pytest.approx([0.05, 0.01], rel=1e-3)
    for sweep, message in (({"notes": ["other"]}, "change nothing"), ({"note": [1]}, "Did you mean 'notes'")):
        with pytest.raises(InputError, match=message):
            huntfill.Study([model], QUAKES, sweep=sweep)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('length_unit = "m"\n', "", "length_unit: this key is required"),
        ("pier.tcl", "peer.tcl", "script: there is no file"),
        ("[seismic]", "damping_modes = [1, 2]\n[seismic]", "need damping_ratio"),
        ("[seismic]", "damping_ratio = 5\n[seismic]", "damping_ratio"),
        ("I = 4e-4", "floor_nodes = [2]", "Move it above"),
        ("quantities.moment", "quantities.collapse", "cannot be a name"),
    ],
)
def test_faults_in_the_model_file_are_named(pier, old, new, message):
    pier.write_text(FILE.replace(old, new))
    with pytest.raises(InputError, match=f"pier.toml: .*{message}"):
        huntfill.load_model(pier)


def test_a_bare_script_is_not_run_and_a_scripts_file_is_not_designed(pier, tmp_path):
    (tmp_path / "flat.py").write_text("open('ran', 'w')")
    for name in ("flat.py", "pier.tcl"):
        with pytest.raises(InputError, match="huntfill init --from"):
            huntfill.load_model(tmp_path / name)
    assert not (tmp_path / "ran").exists()
    with pytest.raises(InputError, match="a script cannot be checked or designed"):
        huntfill.size_members(pier, 4)


@pytest.mark.lengthy
@pytest.mark.parametrize(("name", "nodes"), [("hinged_frame", (11, 21, 31)), ("damper_frame", (11, 21))])
def test_the_examples_stand_under_their_weight_and_are_damped_as_they_say(name, nodes):
    found = huntfill.check_script(ROOT / "models" / "scripts" / f"{name}.toml")
    assert (found.floor_nodes, found.gravity_kN) == (nodes, pytest.approx(found.weight_kN, rel=1e-3))
    assert found.damping_ratios[0] == pytest.approx(0.02, rel=0.1)
