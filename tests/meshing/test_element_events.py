"""What a script's runs say of its elements, and how its pictures show that."""

import huntfill
import numpy as np
import pytest
from huntfill import plots
from huntfill.report.figures import new_figure, save_figure
from huntfill.report.plot_script import plot_script
from huntfill.solvers import get_solver
from huntfill.solvers.history import Shaking
from huntfill.solvers.opensees.scripts.sketching import sketch_of
from matplotlib.image import imread
from script_forms import BAY, FIBRE, HEIGHT, E, adding, brace, columns_of, loaded, portal
from support import made_up_motion, shake

RECORDS = [huntfill.Record(f"r{seed}", made_up_motion(seed, 200), 0.01) for seed in range(2)]
PULSE_G = np.append(np.sin(np.linspace(0, np.pi, 30)), np.zeros(150))
YIELD_STRETCH = 50.0 / E * np.hypot(BAY, HEIGHT)
STEEL01 = ("uniaxialMaterial", "Steel01", 13, 50.0, E, 0.02)
STEEL02 = ("uniaxialMaterial", "Steel02", 13, 50.0, E, 0.02, 18.0, 0.925, 0.15)


def pulsed(model, size_g):
    return get_solver("native").history(model, Shaking(size_g * PULSE_G, 0.01))


@pytest.mark.parametrize(
    "parts",
    [
        (STEEL01, brace("truss", 1.5, 13)),
        (("uniaxialMaterial", "ElasticPP", 13, 150.0, YIELD_STRETCH), brace("twoNodeLink", "-mat", 13, "-dir", 1)),
    ],
    ids=["truss", "link"],
)
def test_a_brace_has_yielded_if_it_has_stretched_that_far(parts):
    tag = parts[1][2]
    model = loaded(portal(**adding(*parts)), quantities={"stretch": {"elements": tag, "response": "deformation"}})
    runs = [pulsed(model, size_g) for size_g in np.geomspace(0.05, 1.0, 12)]
    expected = [bool(run.peaks["stretch"] > YIELD_STRETCH) for run in runs]
    assert [f"element {tag}" in run.yielded for run in runs] == expected and len(set(expected)) == 2


@pytest.mark.parametrize("steel", [STEEL01, STEEL02], ids=["by its plastic strain", "by its extremes"])
def test_columns_yield_at_their_feet_and_not_in_their_middle(steel):
    model = loaded(portal(**columns_of(steel, FIBRE, ("patch", "rect", 13, 8, 1, -7.0, -1.0, 7.0, 1.0))))
    assert pulsed(model, 0.01).yielded == ()
    run = pulsed(model, 0.6)
    assert run.outcome == "survived" and run.max_drift > 0.02
    assert {"element 1 at i", "element 2 at i"} <= set(run.yielded) and "element 1" not in run.yielded


@pytest.fixture(scope="module")
def with_links():
    """Of the two links, only the inclined one stretches."""
    links = (("element", "twoNodeLink", tag, 1, node, "-mat", 13, "-dir", 1) for tag, node in ((20, 3), (21, 4)))
    ops = portal(**adding(("uniaxialMaterial", "Steel01", 13, 20.0, 100.0, 0.02), *links))
    return loaded(ops, quantities={"stroke": {"elements": [20, 21], "response": "deformation", "collapse": 4.0}})


@pytest.mark.parametrize("solver", ["native", "opensees"])
def test_a_limit_names_the_element_that_reached_it(with_links, solver):
    run = shake(solver, with_links, RECORDS[0], 40.0)
    assert (run.message, run.limit.element, run.limit.cause) == ("stroke reached 4 in element 21", 21, "stroke")


def test_the_pictures_show_links_supports_yielding_and_the_limit(with_links, tmp_path):
    study = huntfill.Study([with_links], RECORDS, ida={"max_runs": 8, "max_sa_g": 30})
    results = huntfill.run_study(study, tmp_path, solver="native", jobs=1, report=False)
    assert {how.member for how in results.assessments["frame"].collapses.values()} == {"element 21"}
    assert "The limit of element 21 ended 2 of the records." in results.assessments["frame"].criterion_in_words

    def drawn(plot):
        with new_figure(tmp_path) as (_, ax):
            plot(ax, results)
        return {line.series_name: line.get_xydata() for line in ax.get_lines() if len(line.get_xydata())}

    frame, collapse = drawn(plots.plot_frame), drawn(plots.plot_collapse)
    assert set(frame) == {"elements", "links", "fixed supports"}
    assert {"yielded members", "fixed supports"} <= set(collapse)
    assert collapse["element 21: stroke"][0, 1] == pytest.approx(0.0254 * HEIGHT / 2, abs=1e-3)


def test_no_label_of_a_drawing_to_scale_is_cut(with_links, tmp_path):
    save_figure(tmp_path, "model", lambda ax: plot_script(ax, sketch_of(with_links)))
    assert imread(tmp_path / "model.png")[:, [0, -1]].min() == 1.0
