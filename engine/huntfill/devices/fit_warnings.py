"""What the user of a fit must know before trusting it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from huntfill.devices import specimen as measured
from huntfill.devices.device import FRAME_UNITS
from huntfill.devices.device_fit import Comparison, DeviceFit
from huntfill.devices.specimen import Specimen
from huntfill.devices.strength import COMPRESSION, FAILED, TENSION, tested_sides

_PEAK_MISSED = 0.1
_USUAL_OMEGA = (1.0, 3.0)
_LIKE_STIFFNESS = (0.75, 1.33)
_LONG_AFTER_FAILURE = 20  # half cycles


def fit_warnings(fit: DeviceFit, fitted: Sequence[Specimen]) -> Iterator[str]:
    for test in fit.tests:
        yield from _on_errors(test)
    yield from _on_strength(fit, fitted)
    yield from _on_capacity(fit, fitted)
    if fit.units != FRAME_UNITS:
        yield (
            f"The law and every figure here are in {fit.units}, whatever their names end with. For a frame, fit again"
            " with the specimen's size: --lever-arm for moments and rotations, or --length and --area for strains and"
            " stresses."
        )


def _on_errors(test: Comparison) -> Iterator[str]:
    errors = (
        f"its errors are {test.force_error:.1%} in force, {test.energy_error:+.0%} in energy and"
        f" {test.peak_error:+.0%} in the greatest force"
    )
    if test.grade == "poor":
        advice = "It does not predict other histories." if test.held_out else "Do not rest a q on it."
        yield f"The fit is poor on {test.name}: {errors}. {advice} See the figure."
    elif test.grade == "fair":
        yield f"The fit is only fair on {test.name}: {errors}. See the figure."
    elif abs(test.peak_error) > _PEAK_MISSED and not test.held_out:
        yield (
            f"The law misses the greatest force of {test.name} by {test.peak_error:+.0%}. Omega and beta are the"
            " test's own, so they do not."
        )


def _on_strength(fit: DeviceFit, fitted: Sequence[Specimen]) -> Iterator[str]:
    force_unit = fit.units.partition(",")[0]
    knee = f"The measured envelope yields at about {fit.envelope_yield_kN:.3g} {force_unit}"
    if fit.omega is None:
        yield (
            "No design strength is stated, so there is no omega, and a frame cannot use the device yet. Give"
            f" --design-strength, by the formula that designers will use. {knee}."
        )
    elif not _USUAL_OMEGA[0] <= fit.omega <= _USUAL_OMEGA[1]:
        yield f"Omega is {fit.omega:.3g}. Check the design strength, which is in {force_unit}, and the units. {knee}."
    ratio = fit.stiffness_kN_m / measured.initial_stiffness(fitted)
    if not _LIKE_STIFFNESS[0] <= ratio <= _LIKE_STIFFNESS[1]:
        yield f"At rest the law is {ratio:.2g} times as stiff as the first loading of the test. Periods follow the law."
    reach = min(min(one.until_failure.deformation.max(), -one.until_failure.deformation.min()) for one in fitted)
    tension, compression = measured.measured_envelope(fitted).strengths_kN(reach)
    if reach > 0.5 * fit.capacity_m and tension > 1.15 * compression:
        yield "It is stronger in tension than in compression. If compression is positive, give --compression-positive."


def _on_capacity(fit: DeviceFit, fitted: Sequence[Specimen]) -> Iterator[str]:
    if not fit.broke:
        yield "No failure is in the record, so the capacity and the fatigue life are lower bounds, and so is any q."
    elif not any(one.failure and one.failure.cause == "deformation" for one in measured.cyclic_if_any(fitted)):
        yield "It broke by fatigue, so the capacity is only the most that it reached. Larger cycles may show more."
    if not any(one.test.is_cyclic for one in fitted):
        yield "No test is cyclic, so the unloading is a guess, there is no fatigue curve, and the capacity is high."
    for side, name in ((TENSION, "tension"), (COMPRESSION, "compression")):
        reach = max(float((side * one.test.deformation).max()) for one in fitted) / fit.capacity_m
        if not any(side in tested_sides(one.test) for one in fitted):
            yield f"It was not tested in {name}. The envelope and the capacity there are taken from the other side."
        elif reach < 0.75:
            yield f"In {name} it was tested to only {reach:.0%} of the capacity, which is taken to hold both ways."
    for one, test in zip(fitted, fit.tests, strict=False):
        if (
            one.failure
            and one.followed is not one.test
            and (one.test.turns > one.failure.row).sum() > _LONG_AFTER_FAILURE
        ):
            yield (
                f"{test.name} is taken to fail at line {test.failure_line}, where one side falls below {FAILED:.0%} of"
                " its peak for good, yet the test goes on long after. If that is no failure, give --survived."
            )
    for test in (one for one in fit.tests if one.held_out and one.failure == "deformation"):
        if test.capacity_m < 0.95 * fit.capacity_m:
            yield (
                f"{test.name} failed at {test.capacity_m / fit.capacity_m:.0%} of the capacity. It is held out, so it"
                " does not lower it: fit it too before calibrating."
            )
