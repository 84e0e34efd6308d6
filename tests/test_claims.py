"""Each claim of the README, to the figure that it states. `.ci/run` runs them all, in about 15 minutes on two cores:

    pytest --slow -s tests/test_claims.py

If HUNTFILL_RESULTS names a folder, the studies are kept there and resume. The laboratory's claim is tested with the
braces, and the speed is a benchmark.
"""

import os
import re
from pathlib import Path
from statistics import geometric_mean

import huntfill
import numpy as np
import pytest
from claims import WORDING, capacity_on_opensees, claimed
from huntfill.campaign.policy import FailurePolicy
from huntfill.solvers.history import History
from joblib import Parallel, delayed
from moment_benchmark import PUBLISHED_MEDIAN_G, capacities_at_published_period
from reference_study import NONLINEAR, S_CT_G
from support import ROOT


@pytest.fixture(scope="module")
def results_of(tmp_path_factory):
    home = Path(os.environ.get("HUNTFILL_RESULTS") or tmp_path_factory.mktemp("claims"))

    def run(name):
        return huntfill.run_study(
            ROOT / "studies" / f"{name}.toml", home / name, solver="native", audit=0, report=False
        )

    return run


@pytest.fixture(scope="module")
def reference(results_of):
    return results_of("reference")


@pytest.mark.parametrize("name", WORDING)
def test_the_readme_makes_the_claim(name):
    assert all(figure > 0 for figure in claimed(name))


def test_a_failed_run_is_a_collapse_only_from_the_claimed_drift_and_while_moving_out():
    (drift,) = claimed("failed runs")
    runs = [
        History("not_converged", d, drift_growing=g) for d, g in ((drift, True), (drift, False), (0.99 * drift, True))
    ]
    assert [FailurePolicy().verdict(run) for run in runs] == ["collapsed", "undecided", "undecided"]


def test_the_range_beside_the_published_scripts_is_that_of_the_measured_table():
    """The scripts are not ours to ship, so scripts/published_frames.py writes the table and CI cannot."""
    row = re.search(r"(?m)^\| ours over theirs .*", (ROOT / "docs" / "validation.md").read_text(encoding="utf-8"))[0]
    ratios = [float(ratio) for ratio in re.findall(r"([\d.]+) \(", row)]
    assert [1 - min(ratios), max(ratios) - 1] == pytest.approx(claimed("published scripts"))


@pytest.mark.slow
def test_the_median_collapse_of_the_moment_frame(results_of):
    difference = np.median(capacities_at_published_period(results_of("smf4"))) / PUBLISHED_MEDIAN_G - 1
    print(f"median collapse of smf4: {difference:+.2%}")
    assert abs(difference) <= claimed("moment frame")[0]


@pytest.mark.slow
def test_the_periods_and_strengths_of_the_braced_buildings(reference):
    ours = [(reference.assessments[name].t1_s, reference.assessments[name].pushover.v_max_kN) for name in NONLINEAR]
    worst = np.abs(np.divide(ours, [(t1, v_max) for t1, _, v_max, _ in NONLINEAR.values()]) - 1).max(axis=0)
    print(f"periods within {worst[0]:.2%}, strengths within {worst[1]:.2%}")
    assert (worst <= claimed("periods and strengths")).all()


@pytest.mark.slow
def test_the_collapse_intensities_of_the_braced_buildings(reference):
    """These are measured ends, and no limits. A counted median moves in steps of half a bracket, which is 2.5%."""
    ratios = [reference.assessments[name].s_ct_g / published for name, published in S_CT_G.items()]
    print(f"collapse intensities from {min(ratios) - 1:+.1%} to {max(ratios) - 1:+.1%}")
    lower, higher = claimed("collapse intensities")
    assert (min(ratios), max(ratios)) == pytest.approx((1 - lower, 1 + higher), rel=0.03)


@pytest.mark.slow
def test_the_mean_capacity_on_opensees_from_the_native_brackets(results_of):
    results = results_of("xbf3")
    ours = results.models["xbf3"].capacities(results.policy)
    theirs = Parallel(n_jobs=-1)(
        delayed(capacity_on_opensees)("xbf3", record, one.lower_g, one.upper_g) for record, one in ours.items()
    )
    ratios = np.divide([one.sa_g for one in ours.values()], theirs)
    difference = geometric_mean(ratios) - 1
    print(f"mean capacity: {difference:+.2%}; the same for {np.isclose(ratios, 1).sum()} of {len(ratios)} records")
    assert abs(difference) <= claimed("mean capacity")[0]
