"""Redraws the pictures of the README, the first page and the tutorial, and the notebook's output.

Give it the folder in which you have followed the tutorial and docs/own-model.md, and the results of scripts/demo. It
needs the test environment and Chromium.
"""

import shutil
import sys
import tempfile
from pathlib import Path

import huntfill
import nbformat
from huntfill import plots
from huntfill.report.animation import save_animation
from matplotlib.figure import Figure
from nbclient import NotebookClient
from PIL import Image
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).parents[1]
DOCS = ROOT / "docs"


def headline(demo: Path) -> None:
    results, figure = huntfill.load_results(demo), Figure((10.5, 3.3), layout="constrained")
    for ax, plot in zip(
        figure.subplots(1, 3), (plots.plot_ida, plots.plot_fragility, plots.plot_collapse), strict=True
    ):
        plot(ax, results)
    figure.savefig(DOCS / "ida.png", dpi=110)
    (record,) = huntfill.load_records("p695-far-field:MUL009")
    run = huntfill.history(ROOT / "models" / "xbf3.toml", record, 2.2, solver="native", keep_trace=True)
    assert run.outcome == "collapsed" and run.fractured and run.trace and run.trace.deformation
    save_animation(DOCS / "collapse.gif", run.trace.deformation)


def tutorial(folder: Path) -> None:
    with Image.open(folder / "one-run" / "deformed.png") as picture:
        picture.reduce(2).save(DOCS / "deformed.png")
    with Image.open(folder / "pictures" / "model.png") as picture:
        picture.reduce(2).save(DOCS / "script-model.png")
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        page.set_viewport_size({"width": 1200, "height": 1000})
        page.goto((folder / "results" / "office" / "report.html").resolve().as_uri())
        page.locator(".lead").screenshot(path=DOCS / "report.png")


def notebook() -> None:
    book = nbformat.read(DOCS / "notebook.ipynb", 4)
    with tempfile.TemporaryDirectory() as folder:
        NotebookClient(book, record_timing=False, resources={"metadata": {"path": folder}}).execute()
    book.metadata.language_info = {"name": "python"}
    nbformat.write(book, DOCS / "notebook.ipynb")


if __name__ == "__main__":
    tutorial(Path(sys.argv[1]))
    headline(Path(sys.argv[2]))
    notebook()
