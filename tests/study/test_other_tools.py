"""Results for other programs, and other programs' runs."""

import csv
import json
import os
import subprocess

import huntfill
import numpy as np
import pytest
from paper_demands import WithDemands
from scipy import optimize, stats
from support import PaperSolver, cli_json, write_study

FRAME = {"t1_s": 0.5, "ductility": 4, "s_mt_g": 1.0, "q": 4}
CAPACITIES = np.exp(0.5 + 0.4 * stats.norm.ppf(np.linspace(0.03, 0.97, 21)))
STRIPES = "[stripes]\nsa_g = [0.5, 2.0, 40]"


def rows_of(path):
    with path.open() as file:
        return list(csv.DictReader(file))


def on_paper(folder, extra="", records=5):
    study = write_study(folder, records, extra, max_runs=0 if "stripes" in extra else 10)
    return huntfill.run_study(study, folder / "out", solver=WithDemands(), jobs=1, report=False)


@pytest.fixture(scope="module")
def ida(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ida")
    return on_paper(folder), folder / "out"


def test_each_model_has_one_flat_row(ida):
    results, out = ida
    table, model = results.assessments_table(), results.summary["models"]["small"]
    assert all(len(column) == 1 and not isinstance(column[0], dict | list | tuple) for column in table.values())
    assert [table[key][0] for key in ("s_ct_g", "acmr_low", "acmr_high", "overstrength", "runs_survived")] == [
        model["s_ct_g"],
        *model["intervals"]["acmr"],
        model["pushover"]["overstrength"],
        model["outcomes"]["survived"],
    ]
    huntfill.export(out)
    assert float(rows_of(out / "assessments.csv")[0]["q"]) == pytest.approx(model["q"])


def test_the_table_of_storeys_stands_alone(ida):
    table = ida[0].storeys_table()
    stood = np.array(table["read_as"]) == "survived"
    assert np.array(table["peak_drift"])[stood] == pytest.approx(np.array(table["pga_g"])[stood] / 10)
    assert (np.array(table["pga_g"])[~stood] >= 1).all()
    assert 0 < stood.sum() < len(stood)


def test_demands_of_an_ida_are_at_the_level_asked_for(ida, tmp_path):
    results, out = ida
    ratios = {name: results.models["small"].factor(name, "pga") for name in results.assessments["small"].capacities_g}
    low, middle = 0.3 / max(ratios.values()), 1 / float(np.mean(sorted(ratios.values())[1:3]))
    huntfill.export(out, tmp_path, pelicun=True, at_g=[low, middle, 49])
    levels = rows_of(tmp_path / "pelicun_levels.csv")
    units, *rows = rows_of(tmp_path / levels[0]["file"])
    assert units == {"": "Units", "PID-1-1": "unitless", "PFA-0-1": "g", "PFA-1-1": "g", "RID-1-1": "unitless"}
    pga = low * np.array([ratios[name] for name in levels[0]["rows"].split(" | ")])
    found = np.array([[float(value) for value in row.values()] for row in rows])[:, 1:]
    assert found == pytest.approx(np.outer(pga, [0.1, 1, 2, 0.025]), rel=1e-5)
    fallen = sum(middle >= capacity for capacity in results.assessments["small"].capacities_g.values())
    assert [(int(row["collapsed"]), bool(row["file"])) for row in levels] == [(0, True), (fallen, True), (5, False)]
    assert len(rows_of(tmp_path / levels[1]["file"])) == 1 + 5 - fallen


def test_demands_follow_the_studys_measure_and_its_collapse_drift(tmp_path):
    """The frame reaches 3% at a PGA of 0.3 g. The default levels are a third, two thirds and all of the MCE."""
    found = on_paper(tmp_path, '[assessment]\nmeasure = "pga"\ncollapse_at_drift = 0.03', 3).assessments["small"]
    huntfill.export(tmp_path / "out", tmp_path, pelicun=True, at_g=[0.001, 0.29, 0.31])
    levels = rows_of(tmp_path / "pelicun_levels.csv")
    assert [(row["survived"], row["collapsed"]) for row in levels] == [("3", "0"), ("3", "0"), ("0", "3")]
    assert [row["far"] for row in levels] == ["3", "0", "0"]
    assert [float(row["PID-1-1"]) for row in rows_of(tmp_path / levels[1]["file"])[1:]] == pytest.approx([0.029] * 3)
    storeys = rows_of(tmp_path / "storeys.csv")
    assert all((row["read_as"] == "collapsed") == (float(row["pga_g"]) >= 0.3) for row in storeys)
    huntfill.export(tmp_path / "out", tmp_path, pelicun=True)
    shares = [float(row["level_g"]) / found.s_mt_g for row in rows_of(tmp_path / "pelicun_levels.csv")]
    assert shares == pytest.approx([1 / 3, 2 / 3, 1], rel=0.005)


def test_each_stripe_has_its_own_demands(tmp_path):
    results = on_paper(tmp_path, STRIPES)
    files = cli_json("export", tmp_path / "out", "--pelicun")["files"]
    stood = [run for run in results.models["small"].runs if run.stripe_g == 0.5]
    rows = rows_of(tmp_path / "out" / "demands_small_0.5g.csv")[1:]
    assert sorted(float(row["PID-1-1"]) for row in rows) == pytest.approx(sorted(r.history.max_drift for r in stood))
    assert not any("40g" in file for file in files)
    with pytest.raises(huntfill.InputError, match="these results are stripes"):
        huntfill.export(tmp_path / "out", pelicun=True, at_g=[1.0])


@pytest.mark.skipif("HUNTFILL_PELICUN_PYTHON" not in os.environ, reason="needs a Python that has pelicun")
def test_pelicun_loads_the_demands(ida, tmp_path):
    """It holds older libraries than ours, so it runs in an environment of its own."""
    file = next(path for path in huntfill.export(ida[1], tmp_path, pelicun=True) if path.name.startswith("demands"))
    program = (
        "import json, sys; from pelicun.assessment import Assessment; demand = Assessment().demand;"
        " demand.load_sample(sys.argv[1]); print(json.dumps({'-'.join(k): list(v) for k, v in demand.sample.items()}))"
    )
    done = subprocess.run([os.environ["HUNTFILL_PELICUN_PYTHON"], "-c", program, file], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    loaded, rows = json.loads(done.stdout.splitlines()[-1]), rows_of(file)[1:]
    for title, to_si in {"PID-1-1": 1, "RID-1-1": 1, "PFA-0-1": 9.80665, "PFA-1-1": 9.80665}.items():
        assert loaded[title] == pytest.approx([to_si * float(row[title]) for row in rows])


def runs_file(folder, levels, header="record,sa_g,drift,collapsed", unit=1, stop=False, words=("0", "1")):
    """Drift is 5% at a record's capacity, and in proportion below it."""
    lines = [header]
    for number, capacity in enumerate(CAPACITIES):
        for level in levels(number, capacity):
            fell = bool(level >= capacity)
            lines.append(f"gm{number},{level:.6g},{'' if fell else unit * 0.05 * level / capacity},{words[fell]}")
            if fell and stop:
                break
    (folder / "runs.csv").write_text("\n".join(lines))
    return folder / "runs.csv"


def hunted(_, capacity):
    return [0, *(capacity * share for share in (1.02, 0.3, 0.7, 1 / 1.02, 1.5))]


def test_an_ida_gives_its_capacities(tmp_path):
    found = huntfill.assess(runs_file(tmp_path, hunted), **FRAME)
    assert list(found["capacities_g"].values()) == pytest.approx(CAPACITIES, rel=1e-5)
    same = huntfill.assess({f"gm{n}": value for n, value in enumerate(CAPACITIES)}, **FRAME)
    assert (found["q"], found["maf_collapse"]) == pytest.approx((same["q"], same["maf_collapse"]), rel=1e-4)


@pytest.mark.parametrize(("title", "unit"), [("drift", 1), ("Max IDR (%)", 100)])
def test_drifts_give_another_criterion_and_life_safety(tmp_path, title, unit):
    path = runs_file(tmp_path, hunted, f"GM,Sa(T1) [g],{title},Collapse", unit, words=("No", "Yes"))
    found = huntfill.assess(path, **FRAME, collapse_at_drift=0.03, level_drifts=[0.005, 0.01, 0.02])
    assert found["s_ct_g"] == pytest.approx(0.6 * np.exp(0.5), rel=1e-4)
    assert found["risk"]["limit_states"]["life_safety"]["fragility"]["median_g"] == pytest.approx(
        0.2 * np.exp(0.5), 1e-4
    )


def unflagged(folder, levels, drift):
    rows = [f"gm{n},{level},{drift(level / c)}" for n, c in enumerate(CAPACITIES) for level in levels]
    (folder / "runs.csv").write_text("\n".join(["record,sa_g,drift", *rows]))
    return huntfill.assess(folder / "runs.csv", **FRAME, collapse_at_drift=0.1, runs="ida")


def test_coarse_runs_are_called_so_where_only_their_drift_tells_collapse(tmp_path):
    warnings = " ".join(unflagged(tmp_path, [1, 2, 4], lambda share: 0.05 * share if share < 1 else 0.25)["warnings"])
    assert "usually 100% apart" in warnings and f"{sum(CAPACITIES <= 1)} records pass the collapse drift" in warnings


def test_life_safety_beyond_the_collapse_drift_is_collapse(tmp_path):
    found = huntfill.assess(
        runs_file(tmp_path, hunted), **FRAME, collapse_at_drift=0.02, level_drifts=[0.01, 0.03, 0.04]
    )
    state = found["risk"]["limit_states"]["life_safety"]
    assert state["fragility"]["median_g"] == pytest.approx(0.4 * np.exp(0.5), rel=1e-4)


def test_stripes_count_the_runs_that_stood_beyond_the_collapse_drift(tmp_path):
    """A drift of 2.5% comes at half the capacity."""
    levels = np.array([0.6, 0.85, 1.15])
    lower = huntfill.assess(runs_file(tmp_path, lambda *_: levels), **FRAME, collapse_at_drift=0.025)
    assert 2 * lower["s_ct_g"] == pytest.approx(
        huntfill.assess(runs_file(tmp_path, lambda *_: 2 * levels), **FRAME)["s_ct_g"]
    )


def test_runs_at_another_period_are_refused(tmp_path):
    with pytest.raises(huntfill.InputError, match="are for 1 s"):
        huntfill.assess(runs_file(tmp_path, hunted, "record,Sa(1.0 s) [g],drift,collapsed"), **FRAME)


def test_percent_is_noticed_without_flags_too(tmp_path):
    with pytest.raises(huntfill.InputError, match="If it is in percent"):
        unflagged(tmp_path, [0, 1, 2], lambda share: 5 * share)
    found = unflagged(tmp_path, [0.01, 0.02, 1, 2, 4], lambda share: 5 * share)
    assert any("If it is in percent" in text for text in found["warnings"])


def test_a_mistyped_record_is_named(tmp_path):
    path = runs_file(tmp_path, hunted)
    path.write_text(path.read_text().replace("gm3,", "gn3,", 2))
    assert any("check their names: gn3" in text for text in huntfill.assess(path, **FRAME)["warnings"])


def test_an_ida_in_fixed_steps_is_not_taken_for_stripes(tmp_path):
    path = runs_file(tmp_path, lambda *_: np.arange(1, 12) / 2, stop=True)
    found = huntfill.assess(path, **FRAME)
    assert found["s_ct_g"] == pytest.approx((1.5 * 2) ** 0.5)
    assert any("apart" in text for text in found["warnings"])
    assert any("too strong" in text for text in huntfill.assess(path, **FRAME, runs="stripes")["warnings"])


@pytest.mark.parametrize("own_records", [False, True])
def test_stripes_are_fitted_by_likelihood(tmp_path, own_records):
    levels = np.array([1.2, 1.7, 2.3])
    chosen = (lambda n, _: levels[n % 3 : n % 3 + 1]) if own_records else (lambda *_: levels)
    at = np.array([(level, level >= c) for n, c in enumerate(CAPACITIES) for level in chosen(n, c)])

    def unlikelihood(x):
        return -stats.norm.logcdf((2 * at[:, 1] - 1) * (np.log(at[:, 0]) - x[0]) / x[1]).sum()

    mean, beta = optimize.minimize(unlikelihood, [0.5, 0.4], method="Nelder-Mead", tol=1e-9).x
    found = huntfill.assess(runs_file(tmp_path, chosen), **FRAME)
    assert (found["s_ct_g"], found["beta_records"]) == pytest.approx((np.exp(mean), beta), rel=1e-4)


@pytest.mark.parametrize("extra", ["", 'scaling = "p695"', "[stripes]\nsa_g = [0.5, 0.8, 1.1, 1.5, 2]"])
@pytest.mark.lengthy
def test_our_own_runs_give_the_study_back(tmp_path, extra):
    study = write_study(tmp_path, 9, extra if "stripes" in extra else "", max_runs=0)
    study.write_text(study.read_text().replace('units = "g"', f'units = "g"\n{extra * ("scaling" in extra)}'))
    own = huntfill.run_study(study, tmp_path, solver=PaperSolver(), jobs=1, report=False).assessments["small"]
    huntfill.export(tmp_path)
    found = huntfill.assess(tmp_path / "runs.csv", t1_s=own.t1_s, ductility=own.ductility, s_mt_g=own.s_mt_g, q=4)
    assert (found["s_ct_g"], found["beta_records"]) == pytest.approx((own.s_ct_g, own.beta_records), rel=1e-5)
    assert found["maf_collapse"] == pytest.approx(own.maf_collapse, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"levels": lambda *_: []}, "at least two records"),
        ({"unit": 100}, "If it is in percent"),
        ({"header": "record,sa_g,drift (mm),collapsed"}, "is a length"),
        ({"header": "record,sa,drift,collapsed"}, "states no unit"),
        ({"header": "record,sa_g,drift,status"}, "does not say whether"),
        ({"words": ("no", "non-converged")}, "does not say whether"),
        ({"header": "record,pga_g,drift,collapsed"}, "in pga, not sa"),
        ({"levels": lambda *_: [1, 2, 1]}, "twice"),
        ({"levels": lambda n, _: [1, 2, 3] if n % 2 else [1, 3]}, "shared by some records and not by others"),
    ],
)
def test_doubtful_runs_are_refused(tmp_path, keys, message):
    with pytest.raises(huntfill.InputError, match=message):
        huntfill.assess(runs_file(tmp_path, **{"levels": hunted, **keys}), **FRAME)


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        ("record,sa_g,drift,collapsed", "{name},{sa},{drift},{stood}", "drift less than the others"),
        ("record,sa_g,drift", "{name},{sa},{drift}", "no column says which runs collapsed"),
        ("record,sa_g,drift,collapsed,direction", "{name},{sa},{drift},{fell},{side}", "sorts the rows"),
        ("record,sa_g,drift,collapsed,converged", "{name},{sa},{drift},{fell},{stood}", "sorts the rows"),
    ],
)
def test_columns_with_a_bearing_are_refused(tmp_path, header, row, message):
    rows = [
        row.format(name=name, sa=sa, drift=0.03 * sa, stood=sa < 4, fell=sa >= 4, side=["NS", "EW"][sa % 2])
        for name in "abc"
        for sa in (1, 2, 3, 4)
    ]
    (tmp_path / "runs.csv").write_text("\n".join([header, *rows]))
    with pytest.raises(huntfill.InputError, match=message):
        huntfill.assess(tmp_path / "runs.csv", **FRAME)
