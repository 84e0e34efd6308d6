"""Every figure as a function. Each draws on the matplotlib `ax` that it is given, and changes no global setting."""

from huntfill.report.plot_calibration import plot_calibration
from huntfill.report.plot_damage import plot_damage
from huntfill.report.plot_deformed import plot_collapse, plot_deformed
from huntfill.report.plot_devices import plot_device_demands, plot_device_loop, plot_q_by_capacity
from huntfill.report.plot_fit import plot_fit_energy, plot_fit_loops, plot_fit_monotonic
from huntfill.report.plot_frame import plot_frame, plot_modes, plot_pushover
from huntfill.report.plot_ida import plot_collapse_storeys, plot_drift_profiles, plot_fragility, plot_ida
from huntfill.report.plot_motion import (
    plot_brace_loops,
    plot_brace_test,
    plot_drift_history,
    plot_record,
    plot_spectra,
    plot_spring_loops,
)
from huntfill.report.plot_risk import plot_drift_hazard, plot_hazard, plot_hazard_curve, plot_maf_contributions
from huntfill.report.plot_verdict import plot_collapse_drifts, plot_group, plot_q_routes, plot_sensitivities

__all__ = [
    "plot_brace_loops", "plot_brace_test", "plot_calibration", "plot_collapse", "plot_collapse_drifts",
    "plot_collapse_storeys", "plot_damage", "plot_deformed", "plot_device_demands", "plot_device_loop",
    "plot_drift_hazard", "plot_drift_history", "plot_drift_profiles", "plot_fit_energy", "plot_fit_loops",
    "plot_fit_monotonic", "plot_fragility", "plot_frame", "plot_group", "plot_hazard", "plot_hazard_curve", "plot_ida",
    "plot_maf_contributions", "plot_modes", "plot_pushover", "plot_q_by_capacity", "plot_q_routes", "plot_record",
    "plot_sensitivities", "plot_spectra", "plot_spring_loops",
]  # fmt: skip
