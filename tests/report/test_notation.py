"""Under ASCE 7 the reader sees R and the code's period, and programs still get q."""

import re

import huntfill
import pytest
from huntfill import Record, Study, plots
from huntfill.results.notation import Notation
from matplotlib.figure import Figure
from support import ROOT, PaperSolver, made_up_motion


def test_only_the_symbols_change():
    notation = Notation("R", "0.35 s", names=("frame q 4",))
    kept = "frame q 4, seismic.q, --q, `q = 4`, q_max, q4/low.toml, q.toml, q-routes, equal, T1"
    assert notation.text(f"At q = 4 (design q), Sa(T1, 5%) gives no q. {kept}") == (
        f"At R = 4 (design R), Sa(0.35 s, 5%) gives no R. {kept}"
    )


@pytest.mark.lengthy
def test_a_report_says_r_and_the_period(tmp_path):
    records = [Record(f"r{seed}", made_up_motion(seed, 150), 0.02) for seed in range(4)]
    study = Study([ROOT / "models/published/scbf-3.toml"], records, ida={"max_runs": 8}, assessment={"resamples": 0})
    results = huntfill.run_study(study, tmp_path, solver=PaperSolver(), jobs=1)
    page = (tmp_path / "report.html").read_text(encoding="utf-8").partition("Every input, and the versions")[0]
    text = re.sub(r"<small>.*?</small>|<[^>]*>", " ", page)
    assert "designed for R = 6" in text and "period of 0.487 s" in text  # 1.4 x 0.0488 x 13.716^0.75
    assert not re.findall(r".{20}(?:\bq\b|Sa\(T1).{20}", text) and "W12x120" in page
    assert ",q," in (tmp_path / "tables" / "q-routes.csv").read_text() and "q" in results.summary["models"]["scbf-3"]
    ax = Figure().subplots()
    plots.plot_q_routes(ax, results)
    assert ax.get_ylabel() == "Behaviour factor R"
