"""The behaviour factor and collapse risk of steel frames, by incremental dynamic analysis.

The names in `__all__`, and the functions of `huntfill.plots`, are the public API. Everything else may change.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from huntfill.calibration.running import calibrate
    from huntfill.campaign.export import export
    from huntfill.campaign.progress import status
    from huntfill.campaign.results import Results
    from huntfill.campaign.store import load_results
    from huntfill.design.checking import check
    from huntfill.design.sizing import size_members
    from huntfill.errors import AnalysisError, HuntfillError, InputError
    from huntfill.motions.record import Record
    from huntfill.motions.suites import load_records
    from huntfill.report.writing import write_report
    from huntfill.structure.building import Building, Seismic
    from huntfill.structure.model_file import save_model
    from huntfill.structure.user_model import UserFrame
    from huntfill.study.outside import assess, assess_pushover, load_hazard
    from huntfill.study.running import run_study
    from huntfill.study.single import brace_test, history, modal, pushover
    from huntfill.study.subjects import load_model

# Imported on first use: every worker process imports this package, and needs almost none of it.
_HOMES = {
    "calibration.running": ("calibrate",),
    "campaign.export": ("export",),
    "campaign.progress": ("status",),
    "campaign.results": ("Results",),
    "campaign.store": ("load_results",),
    "design.checking": ("check",),
    "design.sizing": ("size_members",),
    "errors": ("AnalysisError", "HuntfillError", "InputError"),
    "motions.record": ("Record",),
    "motions.suites": ("load_records",),
    "report.writing": ("write_report",),
    "structure.building": ("Building", "Seismic"),
    "structure.model_file": ("save_model",),
    "structure.user_model": ("UserFrame",),
    "study.outside": ("assess", "assess_pushover", "load_hazard"),
    "study.running": ("run_study",),
    "study.single": ("brace_test", "history", "modal", "pushover"),
    "study.subjects": ("load_model",),
}

__all__ = [
    "AnalysisError", "Building", "HuntfillError", "InputError", "Record", "Results", "Seismic", "UserFrame",
    "assess", "assess_pushover", "brace_test", "calibrate", "check", "export", "history", "load_hazard", "load_model",
    "load_records", "load_results", "modal", "pushover", "run_study", "save_model", "size_members", "status",
    "write_report",
]  # fmt: skip


def __getattr__(name: str) -> Any:
    if name == "plots":
        return import_module(f"{__name__}.plots")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
