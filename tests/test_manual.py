"""The manual's examples run as written, and it describes every setting."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT
from test_public_surface import file_keys

PAGES = ["docs/tutorial.md", "docs/own-model.md", "docs/reference.md"]


def follow(page, folder, python):
    """Save each block that starts with a file name, and run the other Python blocks and the huntfill commands."""
    folder.mkdir(exist_ok=True)
    done = 0
    for language, block in re.findall(r"(?ms)^```(\w+)\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8")):
        commands = [[python, "-c", block]] if language == "python" else []
        if named := re.match(r"# (\S+\.\w+)\n", block):
            (folder / named[1]).write_text(block, encoding="utf-8")
            continue
        if language == "sh":
            lines = [shlex.split(line, comments=True) for line in block.splitlines() if line.startswith("huntfill ")]
            commands = [[Path(python).with_name("huntfill"), *line[1:]] for line in lines]
        for command in commands:
            finished = subprocess.run(command, cwd=folder, capture_output=True, text=True)
            assert finished.returncode == 0, (command, finished.stderr)
            done += 1
    assert done


@pytest.mark.parametrize("page", PAGES)
def test_examples(page, tmp_path):
    follow(page, tmp_path, sys.executable)


@pytest.mark.slow
@pytest.mark.parametrize("version", ["3.11", "3.12", "3.13"])
def test_examples_from_a_wheel(version, tmp_path):
    base = shutil.which(f"python{version}")
    if base is None or subprocess.run([base, "-V"], capture_output=True).returncode:
        pytest.skip(f"no python{version} on the PATH")
    subprocess.run([sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT], check=True)
    subprocess.run([base, "-m", "venv", tmp_path / "env"], check=True)
    python = tmp_path / "env" / ("Scripts" if os.name == "nt" else "bin") / "python"
    subprocess.run([python, "-m", "pip", "install", *tmp_path.glob("*.whl")], check=True)
    for page in ["README.md", *PAGES]:
        follow(page, tmp_path / "work", python)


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
