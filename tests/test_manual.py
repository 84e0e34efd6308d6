"""The manual's examples run as written and print what it shows, and it describes every setting."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient
from support import ROOT
from test_public_surface import file_keys

QUICK_PAGES = ["docs/own-model.md", "docs/braces.md"]
LONG_PAGES = ["README.md", "docs/tutorial.md", "docs/calibration.md", "docs/uncertainty.md"]
NOTEBOOK = ROOT / "docs" / "notebook.ipynb"
NUMBER = r"-?\d+\.?\d*(?:e[-+]\d+)?"


def is_shown_in(output, line):
    """The same words, and numbers within 10%: near collapse, another processor gives other digits."""
    pattern = f"({NUMBER})".join(re.escape(part) for part in re.split(NUMBER, " ".join(line.split())))
    numbers = [float(number) for number in re.findall(NUMBER, line)]
    found = re.finditer(pattern, " ".join(output.replace(os.sep, "/").split()))
    return any([float(number) for number in one.groups()] == pytest.approx(numbers, rel=0.1) for one in found)


def follow(page, folder, python, until="no such heading"):
    """Save each block that starts with a file name, run the commands, and find each text block in their output."""
    folder.mkdir(exist_ok=True)
    done, output, text = 0, "", (ROOT / page).read_text(encoding="utf-8").partition(until)[0]
    for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", text):
        commands = [[python, "-c", block]] if language == "python" else []
        if named := re.match(r"# (\S+\.\w+)\n", block):
            (folder / named[1]).write_text(block, encoding="utf-8")
            continue
        if language == "text":
            assert [line for line in block.splitlines() if not is_shown_in(output, line)] == [], output
        if language == "sh":
            lines = [shlex.split(line, comments=True) for line in block.splitlines() if line.startswith("huntfill ")]
            commands, output = [[Path(python).with_name("huntfill"), *line[1:]] for line in lines], ""
        for command in commands:
            finished = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            assert finished.returncode == 0, (command, finished.stderr)
            done, output = done + 1, output + finished.stdout
    assert done


@pytest.mark.lengthy
@pytest.mark.parametrize("page", QUICK_PAGES)
def test_examples(page, tmp_path):
    follow(page, tmp_path, sys.executable)


@pytest.mark.lengthy
def test_fitting_a_device_and_sizing_its_frame(tmp_path):
    follow("docs/devices.md", tmp_path, sys.executable, until="## Calibrating q")


def test_the_tutorial_up_to_its_campaign(tmp_path):
    follow("docs/tutorial.md", tmp_path, sys.executable, until="## Run the campaign")


@pytest.mark.lengthy
def test_the_notebook_gives_the_output_that_it_keeps(tmp_path):
    kept, new = (nbformat.read(NOTEBOOK, 4) for _ in range(2))
    NotebookClient(new, resources={"metadata": {"path": tmp_path}}).execute()
    said = [
        [o.text for c in book.cells for o in c.get("outputs", ()) if o.get("name") == "stdout"] for book in (kept, new)
    ]
    assert is_shown_in(said[1][0], said[0][0])
    assert "image/png" in new.cells[-1].outputs[-1].data


@pytest.mark.slow
@pytest.mark.parametrize("version", ["3.11", "3.12", "3.13"])
def test_examples_from_a_wheel(version, tmp_path):
    base = sys.executable if sys.version.startswith(f"{version}.") else shutil.which(f"python{version}")
    if base is None or subprocess.run([base, "-V"], capture_output=True).returncode:
        pytest.skip(f"no python{version} on the PATH")
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT], check=True)
    subprocess.run([base, "-m", "venv", tmp_path / "env"], check=True)
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    subprocess.run([python, "-m", "pip", "install", "--quiet", *tmp_path.glob("*.whl"), "pandas"], check=True)
    for page in LONG_PAGES + QUICK_PAGES:
        follow(page, tmp_path / Path(page).stem, python)
    cells = [cell.source for cell in nbformat.read(NOTEBOOK, 4).cells if cell.cell_type == "code"]
    subprocess.run([python, "-c", "\n".join(cells)], cwd=tmp_path, env=os.environ | {"MPLBACKEND": "agg"}, check=True)


def test_every_key_of_a_file_is_documented():
    text = "".join(path.read_text(encoding="utf-8") for path in (ROOT / "docs").glob("*.md"))
    assert [key for key in file_keys() if not re.search(rf"[`\[.]{key.split()[-1].split('.')[-1]}[`\]]", text)] == []


def test_links_lead_somewhere():
    for page in [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]:
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text(encoding="utf-8")):
            target = page.parent / file if file else page
            assert target.exists(), (page.name, file)
            if anchor:
                headings = re.findall(r"(?m)^#+ (.*)", target.read_text(encoding="utf-8"))
                assert anchor in [re.sub(r"[^\w -]", "", h.lower()).replace(" ", "-") for h in headings], (
                    page.name,
                    anchor,
                )


def test_the_readme_and_the_index_list_every_page():
    readme, index = ((ROOT / name).read_text(encoding="utf-8") for name in ("README.md", "docs/index.md"))
    pages = {page.stem for page in (ROOT / "docs").glob("*.md")} - {"index"}
    assert [page for page in pages if f"(docs/{page}.md)" not in readme.partition("## Manual")[2]] == []
    assert pages - set(index.splitlines()) == set()


def test_the_dagger_has_one_meaning_on_every_page_that_uses_it():
    for page in (ROOT / "docs").glob("*.md"):
        text = " ".join(page.read_text(encoding="utf-8").split())
        assert "†" not in text or "value or rule that we recalled and could not confirm in any source" in text, (
            page.name
        )
