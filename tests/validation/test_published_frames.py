"""The model files in models/published, against their authors' figures. docs/published-frames.md gives the sources."""

import huntfill
import pytest
from huntfill.solvers import get_solver
from huntfill.systems.frame import build_mesh
from support import ROOT, push

# Of first-order analyses
DUAL_T1_S = {2: 0.371, 4: 0.614, 12: 1.969, 20: 3.14}
DUAL_WEIGHT_KIP = {2: 984, 4: 1978, 12: 5954, 20: 9930}
RESTRAINED_T1_S = {
    "2ahhd": 0.527, "2ahmd": 0.777, "2almd": 0.77, "3ahmd": 1.02, "3alhd": 0.634, "4ahhd": 0.761, "4alhd": 0.732,
    "4almd": 1.15, "5ahhd": 0.892, "5almd": 1.276, "6ahhd": 0.998, "6ahmd": 1.392, "6alhd": 0.964, "8ahhd": 1.37,
    "8ahmd": 1.615, "8almd": 1.627,
}  # fmt: skip
# From their authors' scripts on OpenSees 3.7.1
CONCENTRIC_T1_S = {2: 0.393, 3: 0.615, 12: 2.083}
CONCENTRIC_STRENGTH_KN = {2: 2181, 3: 3270}
FIRST_ORDER = {"leaning_column": False, "frame_transformation": "linear"}


def published(name, **modelling):
    return huntfill.load_model(ROOT / "models" / "published" / f"{name}.toml").with_modelling(name, **modelling)


def period_s(building):
    return get_solver("native").modal(build_mesh(building)).periods_s[0]


@pytest.mark.parametrize("modelling", [{}, FIRST_ORDER], ids=["as written", "first order"])
@pytest.mark.parametrize("storeys", DUAL_T1_S)
def test_the_dual_frames_periods_are_within_6_percent(storeys, modelling):
    building = published(f"dual-{storeys}", **modelling)
    assert sum(one.weight_kN for one in building.storey) / 2 == pytest.approx(4.448222 * DUAL_WEIGHT_KIP[storeys])
    assert period_s(building) == pytest.approx(DUAL_T1_S[storeys], rel=0.06)


@pytest.mark.parametrize("name", RESTRAINED_T1_S)
def test_the_restrained_frames_periods_are_within_2_percent(name):
    assert period_s(published(f"brbf-{name}", **FIRST_ORDER)) == pytest.approx(RESTRAINED_T1_S[name], rel=0.02)


@pytest.mark.parametrize("storeys", CONCENTRIC_T1_S)
def test_the_concentric_frames_periods_are_within_3_percent(storeys):
    assert period_s(published(f"scbf-{storeys}", **FIRST_ORDER)) == pytest.approx(CONCENTRIC_T1_S[storeys], rel=0.03)


@pytest.mark.parametrize("storeys", CONCENTRIC_STRENGTH_KN)
def test_with_their_authors_bow_the_concentric_frames_have_their_strength(storeys):
    bow = published(f"scbf-{storeys}").modelling.brace_length_ratio / 1000
    building = published(f"scbf-{storeys}", brace_bow=bow, brace_notional_moment=0, brace_elements=8)
    curve = push("native", build_mesh(building), pattern="triangular", max_drift=0.005)
    assert curve.base_shear_kN.max() == pytest.approx(CONCENTRIC_STRENGTH_KN[storeys], rel=0.02)
