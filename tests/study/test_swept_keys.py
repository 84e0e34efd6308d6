"""A sweep of any key gives the model that the same edit of its file gives."""

import re

import huntfill
import pytest
from huntfill.systems.frame import build_mesh
from huntfill.systems.idle_keys import idle_keys
from support import ROOT, made_up_motion

RECORDS = [huntfill.Record(f"r{seed}", made_up_motion(seed), 0.01) for seed in range(2)]


def swept(names, **sweep):
    return huntfill.Study([ROOT / "models" / f"{name}.toml" for name in names], RECORDS, sweep=sweep).inputs


@pytest.mark.parametrize(
    ("name", "sweep", "pattern", "edited"),
    [
        ("x3", {"bay_m": [7.5]}, r"bay_m = \S+", "bay_m = 7.5"),
        ("x3", {"bay_ft": [25]}, r"bay_m = \S+", "bay_m = 7.62"),
        ("x3", {"Height_m": [4.1]}, r"height_m = \S+", "height_m = 4.1"),
        ("x3", {"storey[1].brace": ["SHS90x5"]}, r'(?s)brace = "\S+"(.*)', r'brace = "SHS90x5"\1'),
        ("x3", {"seismic": {"ag_g": [0.11]}}, r"ag_g = \S+", "ag_g = 0.11"),
        ("x3", {"ag_g": [0.11]}, r"ag_g = \S+", "ag_g = 0.11"),
        ("ebf3", {"link_m": [0.77]}, r"link_m = \S+", "link_m = 0.77"),
    ],
)
def test_a_swept_key_is_an_edit_of_the_file(tmp_path, name, sweep, pattern, edited):
    (tmp_path / "m.toml").write_text(re.sub(pattern, edited, (ROOT / "models" / f"{name}.toml").read_text()))
    expected, (base, varied) = huntfill.load_model(tmp_path / "m.toml"), swept([name], **sweep).cases
    assert (varied.structure.digest, varied.seismic) == (build_mesh(expected).digest, expected.seismic)
    assert (varied.structure.digest, varied.seismic) != (base.structure.digest, base.seismic)


def test_a_key_of_both_the_frame_and_its_storeys_is_not_called_idle(tmp_path):
    text = re.sub(r"link_m = \S+\n", "", (ROOT / "models" / "ebf3.toml").read_text())
    (tmp_path / "m.toml").write_text("link_m = 0.6\n" + text)
    _, varied = huntfill.Study([tmp_path / "m.toml"], RECORDS, sweep={"link_ft": [2.5]}).inputs.cases
    assert [varied.model.link(storey).length_m for storey in range(3)] == [0.762] * 3
    assert not idle_keys(varied.model)


@pytest.mark.parametrize("storeys", [1, 3])
@pytest.mark.parametrize("key", ["brb_strain_factor", "brb_stiffness_factor"])
def test_a_setting_reaches_the_storeys_that_state_their_own(tmp_path, key, storeys):
    text = (ROOT / "models" / "brb3.toml").read_text()
    (tmp_path / "m.toml").write_text(text.replace("[[storey]]\n", f"[[storey]]\n{key} = 1.6\n", storeys))
    (tmp_path / "all.toml").write_text(text.replace("[[storey]]\n", f"[[storey]]\n{key} = 1.2\n"))
    _, varied = huntfill.Study([tmp_path / "m.toml"], RECORDS, sweep={key: [1.2]}).inputs.cases
    assert varied.structure.digest == build_mesh(huntfill.load_model(tmp_path / "all.toml")).digest
    with pytest.raises(huntfill.InputError, match="states a value of its own"):
        huntfill.Study([tmp_path / "m.toml"], RECORDS, uncertainty={"rounds": 2, key: {"beta": 0.1}})


def test_among_mixed_systems_it_applies_to_those_that_have_the_key():
    study = swept(["x3", "ebf3"], link_m=[0.77], modelling={"damping_ratio": [0.01]})
    assert [case.name for case in study.cases if case.variation] == [
        "x3 (modelling.damping_ratio = 0.01)",
        "ebf3 (link_m = 0.77)",
        "ebf3 (modelling.damping_ratio = 0.01)",
    ]
    assert study.variation_warnings() == ["sweep.link_m has no effect on x3, and is varied only in the other models."]


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        ({"bay": [6]}, "Did you mean 'bay_m'"),
        ({"bay_m": [6, 600]}, "sweep.bay_m, in x3: bay_m: should be less than or equal to 30"),
        ({"storey[4].brace": ["SHS90x5"]}, "the storeys 1 to 3"),
        ({"design.column_group_storeys": [3]}, "it has no effect on x3"),
        ({"name": ["other"]}, "not a modelling or history setting"),
    ],
)
def test_a_key_that_cannot_be_swept_is_refused(sweep, message):
    with pytest.raises(huntfill.InputError, match=message):
        swept(["x3"], **sweep)


def test_a_sweep_of_the_design_q_is_no_calibration():
    (warning,) = swept(["x3"], q=[2, 6], bay_m=[7]).variation_warnings()
    assert warning.startswith("sweep.q does not design the frames again")
