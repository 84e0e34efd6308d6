"""Sized eccentric frames are those that an engineer would build."""

import math

import huntfill
import pytest

FY = 355e3


def offices(storeys, bay_m, ag_g, q, lengths=(), system="eccentric", **keys):
    floors = [{"height_m": 3.4 if n else 4.2, "weight_kN": 4600 if n < storeys - 1 else 3800} for n in range(storeys)]
    for floor, link_m in zip(floors, lengths, strict=False):
        floor["link_m"] = link_m
    return huntfill.Building(
        name="offices", system=system, bay_m=bay_m, steel="S355", frames_per_direction=2, gravity_share=0.06,
        seismic={"ag_g": ag_g, "ground": "B", "q": q}, storey=floors, **keys,
    )  # fmt: skip


@pytest.mark.parametrize(
    ("storeys", "bay_m", "ag_g", "q", "keys"),
    [
        (5, 7.5, 0.3, 6, {}),
        (3, 9.0, 0.15, 6, {"base": "pinned"}),
        (2, 7.0, 0.3, 2, {"base": "pinned"}),
        pytest.param(3, 5.0, 0.36, 6, {"base": "pinned"}, marks=pytest.mark.lengthy),
        pytest.param(5, 6.0, 0.12, 6, {"base": "pinned"}, marks=pytest.mark.lengthy),
        pytest.param(4, 7.0, 0.3, 6, {"system": "dual", "bracing": "eccentric"}, marks=pytest.mark.lengthy),
    ],
)
@pytest.mark.lengthy
def test_links_are_near_their_demand_among_usual_members(storeys, bay_m, ag_g, q, keys):
    """Sections step by about 15% in strength, and EC8 6.8.2(7) lets the links' overstrengths differ by 25%. A brace of
    class 2 has c / t up to 38 epsilon.
    """
    design = huntfill.size_members(offices(storeys, bay_m, ag_g, q, **keys))
    assert design.check.passed
    shears = [one for one in design.check.checks if one.rule == "shear: link resistance"]
    for storey, shear in zip(design.building.storey, shears, strict=True):
        link, brace = storey.shape("link"), storey.shape("brace")
        assert FY / 3**0.5 * link.tw * (link.h - link.tf) < 1.15 * 1.25 * shear.demand
        assert storey.link_m <= 1.6 * 3**0.5 * link.b * link.tf / link.tw
        assert storey.shape("beam").h <= bay_m / 10
        assert (brace.h - 3 * brace.t) / brace.t <= 38 * math.sqrt(235 / 355)


def test_a_brace_wider_than_any_beam_does_not_get_the_heaviest_beam():
    """An HEM1000 has 444 cm2, and is no wider than an HEA300."""
    storey = huntfill.size_members(offices(1, 7.0, 1.0, 1.5, base="pinned")).building.storey[0]
    assert storey.shape("brace").b > 0.311 and storey.shape("beam").area < 0.04


def test_a_stated_length_is_kept_beside_open_ones():
    first, second = huntfill.size_members(offices(2, 7.0, 0.2, 4, lengths=[0.62])).building.storey
    assert first.link_m == 0.62 and second.link_m
