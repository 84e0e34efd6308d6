from dataclasses import replace

import huntfill
import pytest
from huntfill.campaign import audit
from support import ROOT


@pytest.fixture(scope="module")
def results():
    return huntfill.load_results(ROOT / "tests" / "fixtures" / "store-v1")


def test_the_choice_is_spread_over_records_and_intensities(results):
    chosen = audit.choose(results.models["xbf3"], 9)
    assert len({(run.record, run.sa_g) for run in chosen}) == 9
    assert len({run.record for run in chosen}) == 3
    assert max(run.history.max_drift for run in chosen) > 5 * min(run.history.max_drift for run in chosen)


@pytest.mark.parametrize(
    ("distort", "agrees"),
    [
        (lambda h: replace(h, max_drift=1.01 * h.max_drift), True),
        (lambda h: replace(h, max_drift=1.3 * h.max_drift), False),
        (lambda h: replace(h, outcome="collapsed"), False),
        (lambda h: replace(h, outcome="crashed", max_drift=0.0), False),
    ],
)
def test_disagreement_beyond_scatter_is_flagged(results, distort, agrees):
    model = results.models["xbf3"]
    repeats = tuple(replace(run, history=distort(run.history)) for run in audit.choose(model, 9))
    assert audit.compare(replace(model, audit_runs=repeats), results.policy).agrees is agrees
