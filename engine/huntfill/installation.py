"""The examples that come with the package, and whether its solvers work here."""

from __future__ import annotations

import shutil
from pathlib import Path
from typing import Any

from huntfill.campaign import analyses
from huntfill.campaign.workers import in_worker
from huntfill.errors import AnalysisError
from huntfill.outputs import writing_to
from huntfill.solvers import get_solver
from huntfill.solvers.native.code_cache import cache_folder, damaged_files, processor
from huntfill.solvers.opensees.capture.tcl.interpreter import tcl_version
from huntfill.study.analyses import versions

_FOLDERS = ("models", "models/devices", "models/published", "models/scripts", "ground_motions", "studies")


def copy_examples(target: Path) -> dict[str, list[str]]:
    """Never overwrites."""
    package = Path(__file__).parent
    source = package / "examples" if (package / "examples").is_dir() else package.parents[1]  # a wheel, or a checkout
    done: dict[str, list[str]] = {"copied": [], "kept": []}
    for file in sorted(path for folder in _FOLDERS for path in (source / folder).iterdir() if path.is_file()):
        name = file.relative_to(source)
        copy = target / name
        with writing_to(copy):
            exists = copy.exists() or copy.is_symlink()
            if not exists:
                copy.parent.mkdir(parents=True, exist_ok=True)
                shutil.copyfile(file, copy)
        done["kept" if exists else "copied"].append(name.as_posix())
    return done


def diagnose() -> dict[str, Any]:
    try:
        opensees = {"loads": True, "version": in_worker(analyses.opensees_version, "OpenSees")}
    except AnalysisError as error:
        opensees = {"loads": False, "advice": str(error)}
    return {"opensees": opensees, "tcl": _tcl(), "native": _native_solver(), "versions": versions()}


def _tcl() -> dict[str, Any]:
    try:
        return {"loads": True, "version": in_worker(tcl_version, "Tcl")}
    except AnalysisError as error:
        return {"loads": False, "advice": str(error)}


def _native_solver() -> dict[str, Any]:
    """Code that is there is loaded and tried. `works` is None while there is none to try."""
    solver = get_solver("native")
    compiled = not solver.preparations(for_histories=True)
    found = {
        "compiled": compiled,
        "cache": str(cache_folder()),
        "processor": processor(),
        "damaged": [path.name for path in damaged_files()],
    }
    try:
        if compiled:
            in_worker(solver.warm_up, "The native solver")
    except AnalysisError as error:
        return found | {"works": False, "advice": f"{error}\nDelete {cache_folder()} to have it compiled again."}
    return found | {"works": compiled or None}
