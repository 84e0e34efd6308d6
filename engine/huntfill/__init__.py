"""The behaviour factor and collapse risk of steel frames, by incremental dynamic analysis.

The names in `__all__`, and the functions of `huntfill.plots`, are the public API. Everything else may change.

Examples
--------
The examples of each function and class run in a folder that `huntfill init` has filled, where results/xbf3 holds a
finished study. They share these names:

>>> from pathlib import Path
>>> import numpy as np
>>> from matplotlib.figure import Figure
>>> import huntfill
>>> from huntfill import plots
>>> ax = Figure().add_subplot()
>>> results = huntfill.load_results("results/xbf3")
>>> time = np.arange(0, 2, 0.01)
>>> pulses = [huntfill.Record(f"{hz} Hz", 0.3 * np.sin(2 * np.pi * hz * time), 0.01) for hz in (1, 1.5, 2)]
>>> shed = huntfill.Building(
...     name="shed", bracing="x", bay_m=6, steel="S355", frames_per_direction=2,
...     seismic=dict(ag_g=0.24, ground="B", q=3), storey=[dict(height_m=4, weight_kN=3000)],
... )
>>> run = huntfill.history("models/xbf3.toml", pulses[0], 0.8, solver="native", keep_trace=True)
>>> pushed = huntfill.pushover("models/inverted-v3.toml", solver="native")
>>> cycled = huntfill.brace_test("SHS100x6", 4.0, peaks=[-0.01, 0.01], solver="native")
>>> fitted = huntfill.fit("models/devices/made-up-test.csv", 400, law="Steel02")
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

from huntfill.version import VERSION

if TYPE_CHECKING:
    from huntfill.assessment.groups import GroupAssessment
    from huntfill.calibration.inputs import Calibration
    from huntfill.calibration.running import calibrate
    from huntfill.campaign.progress import Progress, status
    from huntfill.campaign.runs import ModelResults, Run
    from huntfill.codes.code import Seismic
    from huntfill.design.checking import DesignCheck
    from huntfill.design.sizing import Design
    from huntfill.devices.device import Device
    from huntfill.devices.device_file import load_device
    from huntfill.devices.device_fit import DeviceFit
    from huntfill.errors import AnalysisError, HuntfillError, InputError
    from huntfill.hazard.curve import HazardCurve
    from huntfill.imported.capacities import assess
    from huntfill.imported.hazard_file import load_hazard
    from huntfill.imported.pushover import assess_pushover
    from huntfill.motions.record import Record
    from huntfill.motions.suites import load_records
    from huntfill.report.comparison import compare
    from huntfill.report.fit_files import save_fit
    from huntfill.results.calibration import CalibrationResults, load_calibration
    from huntfill.results.cyclic_test import CyclicTest
    from huntfill.results.export import export
    from huntfill.results.pushover import Pushover
    from huntfill.results.results import Results
    from huntfill.results.store import load_results
    from huntfill.results.summary import ModelAssessment
    from huntfill.single.analysis import history, modal, pushover
    from huntfill.single.brace_test import brace_test
    from huntfill.single.design import check, size_members
    from huntfill.single.fit import fit
    from huntfill.solvers.history import History, Trace
    from huntfill.solvers.modal import Modal
    from huntfill.solvers.pushover import PushoverCurve
    from huntfill.study.models import check_script, load_model
    from huntfill.study.reporting import write_report
    from huntfill.study.running import run_study
    from huntfill.study.study import Study
    from huntfill.systems import Building
    from huntfill.systems.model_file import save_model
    from huntfill.user_models.script_facts import ScriptCheck
    from huntfill.user_models.user_model import UserFrame, UserModel

__version__ = VERSION

# Imported on first use: every worker process imports this package, and needs almost none of it.
_HOMES = {
    "assessment.groups": ("GroupAssessment",),
    "calibration.inputs": ("Calibration",),
    "calibration.running": ("calibrate",),
    "campaign.progress": ("Progress", "status"),
    "campaign.runs": ("ModelResults", "Run"),
    "codes.code": ("Seismic",),
    "design.checking": ("DesignCheck",),
    "design.sizing": ("Design",),
    "single.design": ("check", "size_members"),
    "devices.device": ("Device",),
    "devices.device_file": ("load_device",),
    "devices.device_fit": ("DeviceFit",),
    "single.fit": ("fit",),
    "report.fit_files": ("save_fit",),
    "errors": ("AnalysisError", "HuntfillError", "InputError"),
    "hazard.curve": ("HazardCurve",),
    "motions.record": ("Record",),
    "motions.suites": ("load_records",),
    "report.comparison": ("compare",),
    "study.reporting": ("write_report",),
    "results.calibration": ("CalibrationResults", "load_calibration"),
    "results.export": ("export",),
    "results.pushover": ("Pushover",),
    "results.results": ("Results",),
    "results.store": ("load_results",),
    "results.summary": ("ModelAssessment",),
    "solvers.history": ("History", "Trace"),
    "solvers.modal": ("Modal",),
    "solvers.pushover": ("PushoverCurve",),
    "single.brace_test": ("brace_test",),
    "results.cyclic_test": ("CyclicTest",),
    "imported.hazard_file": ("load_hazard",),
    "imported.capacities": ("assess",),
    "imported.pushover": ("assess_pushover",),
    "study.models": ("check_script", "load_model"),
    "user_models.script_facts": ("ScriptCheck",),
    "single.analysis": ("history", "modal", "pushover"),
    "study.running": ("run_study",),
    "study.study": ("Study",),
    "systems": ("Building",),
    "systems.model_file": ("save_model",),
    "user_models.user_model": ("UserFrame", "UserModel"),
}

__all__ = [
    "AnalysisError",
    "Building",
    "Calibration",
    "CalibrationResults",
    "CyclicTest",
    "Design",
    "DesignCheck",
    "Device",
    "DeviceFit",
    "GroupAssessment",
    "HazardCurve",
    "History",
    "HuntfillError",
    "InputError",
    "Modal",
    "ModelAssessment",
    "ModelResults",
    "Progress",
    "Pushover",
    "PushoverCurve",
    "Record",
    "Results",
    "Run",
    "ScriptCheck",
    "Seismic",
    "Study",
    "Trace",
    "UserFrame",
    "UserModel",
    "assess",
    "assess_pushover",
    "brace_test",
    "calibrate",
    "check",
    "check_script",
    "compare",
    "export",
    "fit",
    "history",
    "load_calibration",
    "load_device",
    "load_hazard",
    "load_model",
    "load_records",
    "load_results",
    "modal",
    "pushover",
    "run_study",
    "save_fit",
    "save_model",
    "size_members",
    "status",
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
