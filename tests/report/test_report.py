import csv
import json
import os
import re
import shutil

import huntfill
import matplotlib as mpl
import pytest
from huntfill import plots
from huntfill.outputs import file_stem
from matplotlib.figure import Figure
from support import ROOT, SMALL_MODEL, PaperSolver, write_study

STORE = ROOT / "tests" / "fixtures" / "store-v1"
HOSTILE = r"=<img src=x onerror=alert(1)> $\frac{ & 50%_../x"


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    out = tmp_path_factory.mktemp("report")
    shutil.copy(STORE / "results.h5", out)
    huntfill.write_report(out)
    return out


@pytest.mark.lengthy
def test_the_same_store_gives_the_same_bytes(report, tmp_path):
    shutil.copy(STORE / "results.h5", tmp_path)
    with mpl.rc_context({"lines.linewidth": 9, "axes.grid": True}):
        huntfill.write_report(tmp_path)
    files = [path.relative_to(report) for path in report.rglob("*.*")]
    assert {path.suffix for path in files} == {".h5", ".html", ".pdf", ".svg", ".png", ".csv", ".tex"}
    assert [name for name in files if (report / name).read_bytes() != (tmp_path / name).read_bytes()] == []


def test_each_symbol_is_explained_once_and_before_the_next_heading(report):
    page = re.sub(r"<img[^>]*>", "", (report / "report.html").read_text(encoding="utf-8")).partition("</nav>")[2]
    for symbol in ("q", "IDA", "MCE", "T1", "S_CT", "S_MT", "CMR", "SSF", "ACMR", "MAF", "AvgSa", "Vmax"):
        before, *after = page.split(f"<dt>{symbol}:</dt>")
        assert len(after) == 1, symbol
        since_first = before[re.search(rf"\b{symbol}\b".replace("AvgSa", "(AvgSa|avg_sa)"), before).start() :]
        assert "<h2" not in since_first and since_first.count("<table") <= 1, symbol


def test_a_figures_data_stands_beside_it(report):
    with (report / "figures" / "xbf3-ida-sa.csv").open() as file:
        median = [float(row[2]) for row in csv.reader(file) if row[0] == "median"]
    assert median[-1] == pytest.approx(json.loads((STORE / "summary.json").read_text())["models"]["xbf3"]["s_ct_g"])


def test_plots_draw_on_the_given_axes_and_leave_settings_alone():
    results, before = huntfill.load_results(STORE), dict(mpl.rcParams.copy())
    for plot in (plots.plot_frame, plots.plot_pushover, plots.plot_ida, plots.plot_fragility, plots.plot_group):
        ax = Figure().add_subplot()
        plot(ax, results)
        assert ax.get_lines() and ax.get_ylabel()
    assert {k: v for k, v in mpl.rcParams.copy().items() if k != "backend"} == {
        k: v for k, v in before.items() if k != "backend"
    }


def test_names_stay_text_in_every_output(tmp_path):
    name = json.dumps(HOSTILE)
    study = write_study(tmp_path, 3, f"[groups]\n{name} = [{name}]", SMALL_MODEL.replace('"small"', name))
    results = huntfill.run_study(study, tmp_path / "out", solver=PaperSolver("diverge", (0.3, 0.4)), jobs=1)
    out = tmp_path / "out"
    assert "<img src=x" not in (out / "report.html").read_text() + results._repr_html_()
    for path in (out / "tables" / "headline.csv", *huntfill.export(out)):
        with path.open() as file:
            assert list(csv.reader(file))[1][0] == "'" + HOSTILE
    assert r"\$\textbackslash{}frac\{ \& 50\%\_" in (out / "tables" / "headline.tex").read_text()
    assert (out / "figures" / f"{file_stem(HOSTILE)}-ida-sa.pdf").exists()
    assert len({file_stem(text).lower() for text in ("a b", "a/b", "a-b", "A-b")}) == 4


@pytest.mark.parametrize("width", [1280, 360])
def test_the_page_in_a_browser(report, width):
    from playwright.sync_api import sync_playwright

    chromium = shutil.which("chromium") or shutil.which("chromium-browser") or shutil.which("google-chrome")
    if chromium is None and not os.environ.get("CI"):
        pytest.skip("no Chromium on the PATH")
    complaints, requests = [], []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=chromium, args=["--disable-background-networking", "--disable-quic"]
        )
        page = browser.new_page(viewport={"width": width, "height": 800})
        page.on("console", lambda message: complaints.append(message.text))
        page.on("pageerror", complaints.append)
        page.on("request", lambda request: requests.append(request.url))
        page.goto((report / "report.html").as_uri())
        shown = page.evaluate(
            "[...document.images].filter(image => image.naturalWidth > 0 && image.offsetHeight > 100).length"
        )
        headings = page.locator("h2").all_inner_texts()
        tops = page.evaluate("[...document.querySelectorAll('.lead > *')].map(part => part.offsetTop)")
        targets = page.evaluate(
            "[...document.querySelectorAll('nav a')].map(a => document.querySelector(a.hash).innerText)"
        )
        of_verdict = page.evaluate("document.querySelector('.verdict').offsetWidth")
        overflow = page.evaluate("document.documentElement.scrollWidth - innerWidth")
        browser.close()
    assert complaints == []
    assert [url for url in requests if not url.startswith("data:")] == [(report / "report.html").as_uri()]
    assert shown == len(list((report / "figures").glob("*.svg"))) == 17
    assert (tops[0] == tops[1]) == (width == 1280), "the verdict stands beside the curves where they fit"
    assert of_verdict > 0.55 * width
    assert headings == targets == ["Verdict", "Warnings", "Results", "Figures", "Methods"]
    assert overflow <= 0
