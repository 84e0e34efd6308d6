"""The readers' rules hold for other wordings of the same facts, and an option that does nothing is named."""

import re

import huntfill
import numpy as np
import openpyxl
import pytest
from huntfill import InputError
from huntfill.building.as_read import reading_of
from huntfill.study.study import load_study
from input_readers import assess, hazard, push, saved, settled, stripes
from input_samples import FELL, LEVELS, MOTION, NAMES, OTHER, PUSH, RATES, ROOF, SA, SHEAR, TIME, by_rows, table
from support import SMALL_MODEL

# Options that find nothing to act on


def test_idle_options_for_one_table_are_refused(tmp_path):
    path = saved(tmp_path, table(f"{PUSH},step", ROOF, SHEAR, range(7)))
    with pytest.raises(InputError, match=r"no column 'stepp' to ignore.*'step'"):
        push(path, ignore=["stepp"])
    with pytest.raises(InputError, match="not a workbook"):
        push(path, sheet="Sheet1")
    assert push(path, ignore=["STEP", "3"]).strength.v_max_kN == 420


def idle(warnings):
    return [warning.split("--")[1].split()[0] for warning in warnings if "has no effect" in warning]


@pytest.mark.parametrize("text", [table("Sa (g),rate,vs30", LEVELS, RATES, "760"), by_rows("vs30", (760, RATES))])
def test_idle_options_for_a_hazard_curve_get_a_warning(tmp_path, text):
    path = saved(tmp_path, text)
    assert idle(huntfill.load_hazard(path, ignore=["soil"], sheet="A").warnings) == ["ignore", "sheet"]
    curve = huntfill.load_hazard(path, ignore=["Vs30"])
    assert (idle(curve.warnings), curve.inputs[0].unused) == ([], ("vs30",))


def test_an_option_for_records_need_act_on_only_one_of_them(tmp_path):
    saved(tmp_path, table("t,acc (g)", TIME, MOTION), "set/a.csv")
    saved(tmp_path, table("t,acc (g),Strain (-)", TIME, OTHER, MOTION), "set/b.csv")
    manifest = saved(tmp_path, 'suite = "set"\nignore = "strian"', "suite.toml")

    def said(source, **options):
        return idle(warning for record in huntfill.load_records(source, **options) for warning in record.warnings)

    assert said(tmp_path / "set", ignore="strain") == said(tmp_path / "set", ignore=[3]) == []
    assert said(tmp_path / "set", ignore="strian", sheet="A") == ["ignore", "sheet"]
    assert said(manifest) == ["ignore"]


def test_a_levels_options_reach_its_list_of_scale_factors(tmp_path):
    book = openpyxl.Workbook()
    for sheet, scale in ((book.active, 2), (book.create_sheet("strong"), 5)):
        for row in (("file", "scale", "ok"), ("RSN1_000.AT2", scale, "yes"), ("RSN1_090.AT2", scale, "no")):
            sheet.append(row)
    book.save(tmp_path / "book")
    text = (tmp_path / "book").read_bytes()
    stripes(tmp_path, "file,scale\nRSN1_000.AT2,1\n")
    (tmp_path / "list.csv").write_bytes(text)
    path = tmp_path / "study.toml"
    path.write_text(
        path.read_text().replace('.csv"', '.csv"\nsuite = "set"\nsheet = "strong"\nignore = ["ok", "typo"]')
    )
    study = load_study(path)
    assert study.stripes[0].scales == {"RSN1_000": 5, "RSN1_090": 5}
    (warning,) = (one for record in study.records for one in record.warnings if "no effect" in one)
    assert "'typo'" in warning


# Hazard curves


@pytest.mark.parametrize(
    "header", ["Se (g),rate", "Se(T1) [g],AFoE", "Sa 5% (g),ARE", "Spectral ordinate (g),v(Sa)", "Sa(T1) (m/s2),rate"]
)
def test_plain_hazard_titles(tmp_path, header):
    curve = huntfill.load_hazard(saved(tmp_path, table(header, LEVELS * (9.80665 if "m/s" in header else 1), RATES)))
    assert (curve.im_at(1 / 475), curve.warnings) == (pytest.approx(0.2), ())


@pytest.mark.parametrize("title", ["Hazard", "H(Sa)", "Mean hazard"])
def test_hazard_is_taken_for_rates_with_a_warning_that_an_option_ends(tmp_path, title):
    path = saved(tmp_path, table(f"Sa (g),{title}", LEVELS, RATES))
    curve = huntfill.load_hazard(path)
    assert (curve.im_at(1 / 475), curve.inputs[0].facts["values"].basis) == (pytest.approx(0.2), "assumed")
    assert "--values" in curve.warnings[0] and not huntfill.load_hazard(path, values="rate").warnings


@pytest.mark.parametrize("title", ["Frequenza in 50 anni", "Exceedance in 50 a"])
def test_a_time_span_in_other_words(tmp_path, title):
    assert hazard(saved(tmp_path, table(f"Sa (g),{title}", LEVELS, -np.expm1(-50 * RATES)))) == pytest.approx(0.2)


@pytest.mark.parametrize("header", ["Sa (g),rate (E-03)", "Sa (g),rate per century", "Rates x 1000\nSa (g),rate"])
def test_a_multiplier_of_rates_in_other_words(tmp_path, header):
    path = saved(tmp_path, table(header, LEVELS, RATES * 1000))
    assert settled(hazard, path, "--column-unit", column_units={"values": 0.001}) == pytest.approx(0.2)


@pytest.mark.parametrize("title", ["Sa(T2) (g)", "Sa (2T1) (g)", "Sa(T 0.3) (g)"])
def test_another_period_in_brackets_is_not_taken_for_the_first(tmp_path, title):
    with pytest.raises(InputError, match="which measure or period"):
        hazard(saved(tmp_path, table(f"{title},rate", LEVELS, RATES)))


@pytest.mark.parametrize(
    ("read", "header", "columns"),
    [
        (hazard, "Sa (g),rate,multiplier", (LEVELS, RATES)),
        (push, f"{PUSH},scale", (ROOF, SHEAR)),
        (huntfill.load_records, "t,acc (g),SF", (TIME, MOTION)),
    ],
)
def test_a_column_with_one_multiplier_is_refused_unless_that_is_1(tmp_path, read, header, columns):
    assert read(saved(tmp_path, table(header, *columns, "1.0")))
    assert settled(read, saved(tmp_path, table(header, *columns, "2.5")), "--ignore", ignore=["3"])


# Pushover curves


@pytest.mark.parametrize(
    ("title", "cells"),
    [
        ("algorithm", ["Newton"] * 5 + ["Krylov"] * 2),
        ("n_yielded", [0, 0, 0, 0, 1, 1, 2]),
        ("status", ["elastic"] * 4 + ["yielded"] * 3),
        ("brace_force_kN", SHEAR / 2),
        ("link_disp_m", ROOF / 2),
    ],
)
def test_columns_that_only_describe_a_push(tmp_path, title, cells):
    assert push(saved(tmp_path, table(f"{PUSH},{title}", ROOF, SHEAR, cells))).strength.v_max_kN == 420


@pytest.mark.parametrize(("shears", "leaps"), [([200, 540], True), ([200, 510], False), ([430, 900], False)])
def test_a_last_step_that_leaps_to_a_new_peak(tmp_path, shears, leaps):
    found = push(saved(tmp_path, table(PUSH, [*ROOF, 0.16], [*SHEAR[:-1], *shears])))
    assert ("did not converge" in " ".join(found.strength.warnings)) == leaps


# Capacities


@pytest.mark.parametrize(
    ("titles", "columns", "flag"),
    [
        ("complete", [FELL], "--column collapsed"),
        ("prevented", [FELL], "--column collapsed"),
        ("Collapse mode", [["sway"] * 5 + ["none"]], "--column collapsed"),
        ("collapse storey", [[1, 2, 1, 1, 2, "-"]], "--column collapsed"),
        ("unit", ["m/s2"], "--column-unit"),
    ],
)
def test_more_columns_that_could_change_the_capacities(tmp_path, titles, columns, flag):
    with pytest.raises(InputError, match=flag):
        assess(saved(tmp_path, table(f"record,sa_g,{titles}", NAMES, SA, *columns)))


@pytest.mark.parametrize(
    ("title", "cells"),
    [("dir", list("XYXYXY")), ("Collapse margin", SA), ("Collapse mode", ["sway", "brace"] * 3), ("unit", "g")],
)
def test_more_columns_that_only_describe_the_capacities(tmp_path, title, cells):
    found = assess(saved(tmp_path, table(f"record,sa_g,{title}", NAMES, SA, cells)))
    assert (list(found["capacities_g"].values()), found["censored"]) == (SA, [])


# Records


@pytest.mark.parametrize(
    "head", ["dt=0.005 dt_new=0.02", "dt = 0.005 -> 0.02", "dt=0.005, resampled to 20 ms", "dt=0.005, every 4th point"]
)
def test_a_second_step_in_other_words(tmp_path, head):
    path = saved(tmp_path, table(f"{head}\nacc (g)", MOTION))
    assert settled(huntfill.load_records, path, "--dt", dt_s=0.02)[0].dt_s == 0.02


@pytest.mark.parametrize("head", ["Record: 767  SF=10", "# Scale: 10", "Values x 10"])
def test_a_factor_in_other_words(tmp_path, head):
    path = saved(tmp_path, table(f"{head}\nt,acc (g)", TIME, MOTION * 10))
    assert settled(huntfill.load_records, path, "--multiplier", multiplier=0.1)[0].accel_g == pytest.approx(MOTION)


@pytest.mark.parametrize(
    ("header", "name", "vertical"),
    [
        ("Scale factor = 2.5 (applied)\nDamping factor: 0.05\nt,acc (g)", "a.txt", False),
        ("t,u_g (g)", "a.txt", False),
        ("t,U_g", "a.txt", True),
        ("Component: V1\nt,acc (g)", "a.txt", True),
        ("t,acc (g)", "dam_vertical_01.txt", True),
    ],
)
def test_more_plain_records(tmp_path, header, name, vertical):
    (found,) = huntfill.load_records(saved(tmp_path, table(header, TIME, MOTION), name))
    assert (found.vertical, *found.accel_g) == pytest.approx((vertical, *MOTION))


@pytest.mark.parametrize("title", ["Acceleration (g)", "Accel[g]", "acceleration_g", "Accn (g)", "Acc at base (g)"])
def test_the_last_letter_of_a_word_is_no_direction(tmp_path, title):
    for name, expected in (("G05-UP.csv", ("vertical", "inferred")), ("G05.csv", ("horizontal", "assumed"))):
        (found,) = huntfill.load_records(saved(tmp_path, table(f"Time (s),{title}", TIME, MOTION), name))
        orientation = found.inputs[0].facts["orientation"]
        assert (orientation.value, orientation.basis) == expected


def test_records_side_by_side_keep_their_own_times(tmp_path):
    path = saved(tmp_path, table("Time (s),A (g),Time (s),B (g)", TIME, MOTION, TIME, OTHER))
    assert [one.dt_s for one in huntfill.load_records(path)] == [0.02, 0.02]
    path = saved(tmp_path, table("Time (s),A (g),Time (s),B (g)", TIME, MOTION, TIME / 2, OTHER))
    with pytest.raises(InputError, match="columns 1 and 3 hold different times"):
        huntfill.load_records(path, columns={"time": 1})
    (found,) = huntfill.load_records(path, columns={"time": 3, "acceleration": 4})
    assert (found.dt_s, *found.accel_g) == pytest.approx((0.01, *OTHER))


def test_a_spectrum_is_no_record(tmp_path):
    with pytest.raises(InputError, match="spectra"):
        huntfill.load_records(saved(tmp_path, table("T (s),Sa (g)", TIME, np.abs(MOTION))))


def test_a_list_gives_each_records_direction(tmp_path):
    saved(tmp_path, table("acc (g)", MOTION), "a.txt")
    saved(tmp_path, table("acc (g)", OTHER), "b.txt")
    saved(tmp_path, "File,dt,Component\na.txt,0.02,H1\nb.txt,0.02,UP\n", "list.csv")
    assert [one.vertical for one in huntfill.load_records(tmp_path)] == [False, True]
    saved(tmp_path, table("NS (g)", OTHER), "b.txt")
    with pytest.raises(InputError, match="horizontal but a list beside it says UP"):
        huntfill.load_records(tmp_path)


# Layouts of tables


@pytest.mark.parametrize("first", ["", "0,1", "u,V"])
def test_columns_chosen_by_number_lose_no_row(tmp_path, first):
    options = {"columns": {"roof": 1, "shear": 2}, "column_units": {"roof": "m", "shear": "kN"}}
    assert "6 rows" in push(saved(tmp_path, table(first, ROOF[1:], SHEAR[1:])), **options).source


def test_capacities_without_titles_or_names(tmp_path):
    found = assess(
        saved(tmp_path, table("", NAMES, SA)), columns={"record": 1, "capacity": 2}, column_units={"capacity": "g"}
    )
    assert found["capacities_g"] == dict(zip(NAMES, SA, strict=True))
    found = settled(assess, saved(tmp_path, table("Sa (g)", SA)), "--column capacity", columns={"capacity": 1})
    assert list(found["capacities_g"].values()) == SA


def test_summary_rows_are_left_out_and_named(tmp_path):
    found = assess(saved(tmp_path, table("record,sa_g", [*NAMES, "θ", "CMR", "Mittel"], [*SA, 1.7, 1.9, 1.8])))
    facts = found["inputs"][0]["facts"]
    assert (facts["summary rows left out"]["value"], facts["records"]["value"]) == ("θ, CMR", "7")
    assert "taken for records: Mittel" in found["warnings"][1]


@pytest.mark.parametrize(("unit", "per_kN"), [("Tonf", 1 / 9.80665), ("kgf", 1000 / 9.80665)])
def test_forces_as_design_programs_export_them(tmp_path, unit, per_kN):
    text = table(f"Step,Monitored Displ,Base Force\n,mm,{unit}", range(7), ROOF * 1000, SHEAR * per_kN)
    assert push(saved(tmp_path, text)).strength.v_max_kN == pytest.approx(420)


@pytest.mark.parametrize(
    "text",
    [
        table("Sa(0.5s) (g),Annual rate,Sa(1.0s) (g),Annual rate", LEVELS, RATES * 4, LEVELS, RATES),
        table("rate,Sa(0.5s) (g),rate,Sa(1.0s) (g)", RATES * 4, LEVELS, RATES, LEVELS),
        table("Sa(0.5s),TR,rate,Sa(1.0s),TR,rate", LEVELS, 0.25 / RATES, RATES * 4, LEVELS, 1 / RATES, RATES),
    ],
    ids=range(3),
)
def test_curves_side_by_side_keep_their_own_rates(tmp_path, text):
    path = saved(tmp_path, text)
    assert (hazard(path, 0.5), hazard(path, 1.0)) == pytest.approx((0.4, 0.2))


def test_one_curves_rates_are_not_lent_to_its_neighbour(tmp_path):
    text = table("Sa(0.5s) (g),Annual rate,Sa(1.0s) (g),Annual rate", LEVELS, RATES * 4, LEVELS, RATES)
    with pytest.raises(InputError, match=r"holds 0\.5 s"):
        hazard(saved(tmp_path, text), columns={"values": 2, "intensity": 1})
    with pytest.raises(InputError, match="could be the intensity"):
        hazard(saved(tmp_path, text), columns={"values": 2})


@pytest.mark.parametrize(
    ("title", "years", "options"),
    [
        ("Exceedances per 1000 years", 1000, {"column_units": {"values": 0.001}}),
        ("Exceedances per 1000 years", 1000, {"column_units": {"values": 0.001}, "values": "rate"}),
        ("Exceedances per 5 years", 5, {}),
        ("Rate of exceedance in 50 years", 50, {}),
        ("Rate of exceedance in 25 years", 25, {"values": "rate"}),
        ("Rate of exceedance in 25 years", 25, {"column_units": {"values": 0.04}}),
    ],
)
def test_a_count_over_many_years_is_divided_by_them_once(tmp_path, title, years, options):
    assert hazard(saved(tmp_path, table(f"Sa (g),{title}", LEVELS, RATES * years)), **options) == pytest.approx(0.2)


def test_a_rate_in_50_years_below_1_is_taken_for_a_probability_with_a_warning(tmp_path):
    path = saved(tmp_path, table("Sa (g),Rate in 50 years", LEVELS, -np.expm1(-50 * RATES)))
    assert "--values probability" in huntfill.load_hazard(path).warnings[0]
    assert not huntfill.load_hazard(path, values="probability").warnings


def test_untitled_columns_are_shown_by_their_own_numbers(tmp_path):
    (read,) = huntfill.load_hazard(saved(tmp_path, table("", RATES, LEVELS)), columns={"intensity": 2}).inputs
    assert [read.facts[f"column of {role}"].value for role in ("intensity", "values")] == ["column 2", "column 1"]


# Model files


def test_a_metric_w_shape_is_shown_by_both_names(tmp_path):
    text = re.sub(r'column = ".*"', 'column = "W360x134"', SMALL_MODEL)
    sections = reading_of(huntfill.load_model(saved(tmp_path, text, "m.toml"))).facts["sections"]
    assert "W360x370x134 (W14x90)" in sections.value


def test_a_key_of_another_system_names_that_system(tmp_path):
    with pytest.raises(InputError, match=r'moment_bays: unknown key. It needs system = "dual"'):
        huntfill.load_model(saved(tmp_path, f"moment_bays = 2\n{SMALL_MODEL}", "m.toml"))
