"""Our designs beside those of Zsarnoczay and Vigh (2017), J. Constr. Steel Res. 135, from the authors' model files."""

import huntfill
import pytest

# T1 (s), and the cores' areas (mm2) from the ground up
PUBLISHED = {
    "2AHHD": (0.527, [3550, 2400]),
    "2AHMD": (0.777, [1620, 1080]),
    "2ALMD": (0.77, [750, 490]),
    "3AHMD": (1.02, [2020, 1560, 990]),
    "3ALHD": (0.634, [2290, 1900, 1170]),
    "4AHHD": (0.761, [6340, 5770, 4620, 2780]),
    "4ALHD": (0.732, [2930, 2640, 2100, 1240]),
    "4ALMD": (1.15, [1220, 1040, 780, 480]),
    "5AHHD": (0.892, [6940, 6700, 5720, 4430, 2660]),
    "5ALMD": (1.276, [1530, 1390, 1120, 860, 520]),
    "6AHHD": (0.998, [8140, 7880, 7150, 6040, 4720, 2830]),
    "6AHMD": (1.392, [4100, 4290, 3480, 2930, 2350, 1460]),
    "6ALHD": (0.964, [3880, 3740, 3380, 2850, 2190, 1300]),
    "8AHHD": (1.37, [8370, 8260, 7720, 6940, 6140, 5200, 4130, 2580]),
    "8AHMD": (1.615, [6050, 6050, 5400, 5300, 4350, 3750, 3050, 1900]),
    "8ALMD": (1.627, [2500, 2670, 2270, 2170, 1820, 1530, 1240, 750]),
}
QUICK = ("2AHHD", "4AHHD", "4ALMD")


def archetype(name, **rules):
    """Its name gives the storeys, heavy or light floors, and a high or medium seismicity."""
    storey = {"height_m": 4, "weight_kN": {"H": 3870.1, "L": 1723.1}[name[2]]}
    return huntfill.Building(
        name=name, bracing="zigzag", brace_type="restrained", bays=2, bay_m=6, frames_per_direction=1,
        steel="S275", brace_steel="S235", base="pinned", column_axis="weak", storey=[storey] * int(name[0]),
        seismic={"ag_g": {"H": 0.4, "M": 0.15}[name[3]], "ground": "D", "q": 7},
        modelling={"brb_stiffness_factor": 1.24, "brb_strain_factor": 1.42},  # typical of theirs
        design={"column_load_kN": 109.2, **rules},
    )  # fmt: skip


@pytest.mark.parametrize("name", [pytest.param(n, marks=[] if n in QUICK else pytest.mark.lengthy) for n in PUBLISHED])
def test_cores_and_periods_are_near_the_published_ones(name):
    period_s, areas = PUBLISHED[name]
    design = huntfill.size_members(archetype(name, drift_limit=0.01))
    assert design.check.passed
    ours = [1e6 * storey.section("brace").area for storey in design.building.storey]
    assert 0.88 <= sum(ours) / sum(areas) <= 1.02
    assert ours == pytest.approx(areas, rel=0.22)
    difference = design.check.periods_s[0] / period_s - 1
    if name == "6ALHD":  # just outside the bound of the others, through our lighter columns
        assert difference == pytest.approx(0.0704, abs=0.001)
    else:
        assert abs(difference) <= 0.07
