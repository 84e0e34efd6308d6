"""What a referee needs to know of a frame's device, and of the rules that sized the frame around it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from huntfill.devices.device import Device
from huntfill.members.devices import DeviceModelling
from huntfill.results.criterion import listed
from huntfill.systems import Building
from huntfill.systems.frame import build_mesh


def sizing_rules(buildings: Iterable[Building]) -> str:
    if any(one.devices() or _has_restrained_braces(one) for one in buildings):
        return (
            "EC8 and EC3, and where they have devices or restrained braces, for which EC8 has no rules, to huntfill's"
            " own after AISC 341"
        )
    return "EC8 and EC3"


def _has_restrained_braces(building: Building) -> bool:
    return any(gauge.quantity == "core_strain" for gauge in build_mesh(building).gauges)


def device_sentences(building: Building) -> Iterator[str]:
    if not isinstance(building.modelling, DeviceModelling):
        return
    device = building.devices()[0].specimen
    yield _law_sentence(device)
    ending = "the specimen broke" if device.broke else "no specimen broke, so that is a lower bound"
    yield f"At the specimen's size it is lost at {1e3 * device.capacity_m:.3g} mm either way; {ending}."
    if (curve := device.fatigue) and building.modelling.fatigue:
        yield (
            f"It is also lost at a Miner's sum of 1, where cycles of range r last (r / {1e3 * curve.range_m:.3g} mm) to"
            f" the power 1 / m. The exponent m = {curve.exponent:g} is "
            + ("assumed, since a test gives only one point." if device.tested.files else "as its file states.")
        )
    else:
        yield "Its fatigue is left out."
    yield "Devices take no part in the stiffness term of the damping."


def _law_sentence(device: Device) -> str:
    tested, materials = device.tested, listed(dict.fromkeys(str(material[0]) for material in device.opensees))
    origin = f"fitted to {listed(tested.files)}" if tested.files else "as its file states"
    errors = [
        f"{error:.1%} {of}"
        for error, of in (
            (tested.force_error, "of the peak force (RMS)"),
            (tested.energy_error, "of the energy"),
        )
        if error is not None
    ]
    return (
        f"The law of the device {device.name} is OpenSees's {materials}, {origin}"
        + (f", with errors of {listed(errors)}." if errors else ".")
        + " That fit is poor." * tested.poor_fit
        + " `huntfill fit` draws it over the test, beside the device's file." * bool(tested.files)
    )
