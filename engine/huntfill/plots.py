"""Every figure as a function. Each draws on the matplotlib `ax` that it is given, and changes no global setting."""

from huntfill.report import overlays as _overlays
from huntfill.report import plot_calibration as _calibration
from huntfill.report import plot_damage as _damage
from huntfill.report import plot_deformed as _deformed
from huntfill.report import plot_devices as _devices
from huntfill.report import plot_fit as _fit
from huntfill.report import plot_frame as _frame
from huntfill.report import plot_ida as _ida
from huntfill.report import plot_motion as _motion
from huntfill.report import plot_risk as _risk
from huntfill.report import plot_verdict as _verdict
from huntfill.report.styling import comparable, styled

plot_collapse = comparable(_deformed.plot_collapse, None)
plot_collapse_drifts = comparable(_verdict.plot_collapse_drifts, _overlays.collapse_drifts)
plot_collapse_storeys = comparable(_ida.plot_collapse_storeys, _overlays.collapse_storeys)
plot_damage = comparable(_damage.plot_damage, None)
plot_drift_hazard = comparable(_risk.plot_drift_hazard, _overlays.drift_hazards)
plot_drift_profiles = comparable(_ida.plot_drift_profiles, _overlays.drift_profiles)
plot_fragility = comparable(_ida.plot_fragility, _overlays.fragilities)
plot_frame = comparable(_frame.plot_frame, None)
plot_hazard = comparable(_risk.plot_hazard, _overlays.hazards)
plot_ida = comparable(_ida.plot_ida, _overlays.median_ida_curves)
plot_maf_contributions = comparable(_risk.plot_maf_contributions, _overlays.maf_contributions)
plot_modes = comparable(_frame.plot_modes, _overlays.first_modes)
plot_pushover = comparable(_frame.plot_pushover, _overlays.pushovers)
plot_q_routes = comparable(_verdict.plot_q_routes, _overlays.q_routes)
plot_sensitivities = comparable(_verdict.plot_sensitivities, _overlays.sensitivities)
plot_spectra = comparable(_motion.plot_spectra, _overlays.spectra)

plot_brace_loops = styled(_motion.plot_brace_loops)
plot_brace_test = styled(_motion.plot_brace_test)
plot_calibration = styled(_calibration.plot_calibration)
plot_deformed = styled(_deformed.plot_deformed)
plot_device_demands = styled(_devices.plot_device_demands)
plot_device_loop = styled(_devices.plot_device_loop)
plot_drift_history = styled(_motion.plot_drift_history)
plot_fit_energy = styled(_fit.plot_fit_energy)
plot_fit_loops = styled(_fit.plot_fit_loops)
plot_fit_monotonic = styled(_fit.plot_fit_monotonic)
plot_group = styled(_verdict.plot_group)
plot_hazard_curve = styled(_risk.plot_hazard_curve)
plot_q_by_capacity = styled(_devices.plot_q_by_capacity)
plot_record = styled(_motion.plot_record)
plot_spring_loops = styled(_motion.plot_spring_loops)

__all__ = [
    "plot_brace_loops", "plot_brace_test", "plot_calibration", "plot_collapse", "plot_collapse_drifts",
    "plot_collapse_storeys", "plot_damage", "plot_deformed", "plot_device_demands", "plot_device_loop",
    "plot_drift_hazard", "plot_drift_history", "plot_drift_profiles", "plot_fit_energy", "plot_fit_loops",
    "plot_fit_monotonic", "plot_fragility", "plot_frame", "plot_group", "plot_hazard", "plot_hazard_curve", "plot_ida",
    "plot_maf_contributions", "plot_modes", "plot_pushover", "plot_q_by_capacity", "plot_q_routes", "plot_record",
    "plot_sensitivities", "plot_spectra", "plot_spring_loops",
]  # fmt: skip
