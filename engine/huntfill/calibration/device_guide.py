"""The terms on which a device's q holds, in words for a design guide: its design rules, and the range of archetypes."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from huntfill.campaign.runs import ModelResults
from huntfill.members.devices import SizedDevice
from huntfill.results.calibration import Trial
from huntfill.results.settings import CampaignSettings
from huntfill.systems.device.keys import DeviceFrame


def design_rules(frames: Sequence[DeviceFrame], trial: Trial) -> dict[str, str]:
    """Where the archetypes of this trial were sized by different rules, each is given."""
    each = [_rules_of(frame, trial.models[frame.name].torsion_factor) for frame in frames]
    return {subject: " Or: ".join(dict.fromkeys(rules[subject] for rules in each)) for subject in each[0]}


def _rules_of(frame: DeviceFrame, torsion_factor: float) -> dict[str, str]:
    rules, specimen = frame.design, frame.device
    device, exponent = SizedDevice(specimen, specimen.design_strength_kN), specimen.deformation_exponent
    growth = (
        f"its deformations grow as its strength to the power {exponent:g}"
        if exponent
        else "it has the same deformations"
    )
    tension = rules.gamma_device * device.omega
    nu = rules.damage_reduction or frame.seismic.damage_reduction
    torsion = f"with a factor of {torsion_factor:.3g} for" if torsion_factor > 1 else "without"
    cap = " or that under the elastic spectrum if less" * rules.displacement_cap
    return {
        "device": (
            f"The specimen {specimen.name} has a design strength of {specimen.design_strength_kN:g} kN, and a"
            f" stiffness of {specimen.stiffness_kN_m:.0f} kN/m. Rate another size by the same formula; {growth}."
        ),
        "analysis": (
            f"Linear, by the {rules.method} method, with all diagonals and the devices' elastic stiffness,"
            f" {torsion} accidental torsion, and with 1 / (1 - theta) above a theta of 0.1."
        ),
        "strength": "Each device's design strength is at least its force under the spectrum reduced by q.",
        "spread of Omega": f"The storeys' strengths over demand differ by a factor of at most {rules.omega_spread:g}.",
        "deformation": (
            f"At {rules.deformation_factor:g} times the design drift, a device of the specimen's size deforms by"
            f" at most {1e3 * specimen.capacity_m:.3g} mm."
        ),
        "fatigue": _fatigue_rule(frame),
        "other members": (
            f"Braces, beams and columns resist gravity with all devices at once at {tension:.2f} times their design"
            f" strength in tension, and {tension * device.beta:.2f} times in compression:"
            f" omega = {device.omega:.2f} and beta = {device.beta:.2f}, with a factor of {rules.gamma_device:g}."
        ),
        "drift": f"The design drift, q times the elastic one{cap}, is at most {rules.drift_limit / nu:.2%}.",
        "theta": f"At most {rules.theta_limit:g}.",
    }


def _fatigue_rule(frame: DeviceFrame) -> str:
    life = SizedDevice(frame.device, frame.device.design_strength_kN).life(frame.modelling)
    if life is None:
        return "Neither design nor the analyses allow for it."
    capacity_m = frame.device.capacity_m
    return (
        f"Design does not check it. A device of the specimen's size must last as in the analyses:"
        f" {life.cycles(capacity_m):.3g} cycles of ±{500 * capacity_m:.3g} mm."
    )


def scope(models: Sequence[ModelResults], settings: CampaignSettings, records: int, by_risk: bool) -> dict[str, str]:
    """Of the frames with devices, as they were designed for one q."""
    frames = [model.building for model in models if isinstance(model.building, DeviceFrame)]
    periods = [model.modal.periods_s[0] for model in models if isinstance(model.building, DeviceFrame)]
    devices = [device for frame in frames for device in frame.devices()]

    def words(of: Callable[[DeviceFrame], str]) -> str:
        return "; ".join(dict.fromkeys(map(of, frames)))

    return {
        "archetypes": f"{len(frames)}, under {records} records",
        "layout": words(lambda f: f"{f.bracing}, devices at the {f.placement}, {f.base} bases, {f.beam_ends} beams"),
        "storeys": _span(len(frame.storey) for frame in frames),
        "storey height": _span((storey.height_m for frame in frames for storey in frame.storey), " m"),
        "bays": f"{_span(frame.bays for frame in frames)}, of {_span((frame.bay_m for frame in frames), ' m')}",
        "weight of a floor on one frame": _span(
            (storey.weight_kN / frame.frames_per_direction for frame in frames for storey in frame.storey), " kN"
        ),
        "first period": _span(periods, " s"),
        "devices": (
            f"{_span((one.strength_kN for one in devices), ' kN')}, which is"
            f" {_span(one.force_scale for one in devices)} times the specimen"
        ),
        "steel": words(lambda frame: frame.steel),
        "action": words(
            lambda f: f"{f.seismic.title}, with {float(f.seismic.elastic_g(0.0)):.3g} g on the site's soil"
        ),
        "uncertainty": _uncertainty(settings, by_risk),
    }


def _uncertainty(settings: CampaignSettings, by_risk: bool) -> str:
    assessment = settings.assessment
    if assessment.beta_total and not by_risk:
        return f"a total dispersion of {assessment.beta_total:g}"
    if by_risk or assessment.beta == "measured":
        return "the records' own dispersion, with that of assessment.beta_u"
    design, tests, model = list(assessment.ratings)
    assumed = "" if "ratings" in assessment.model_fields_set else ", assumed"
    return (
        f"FEMA P695's ratings{assumed}: {design} for the design rules, {tests} for the tests and {model} for the model"
    )


def _span(values: Iterable[float], unit: str = "") -> str:
    ordered = sorted(values)
    ends = ordered[0], ordered[-1]
    return " to ".join(dict.fromkeys(f"{end:.0f}" if end >= 100 else f"{end:.3g}" for end in ends)) + unit
