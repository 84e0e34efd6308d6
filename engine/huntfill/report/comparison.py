"""A page that sets the models of any results side by side."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from os import PathLike
from pathlib import Path

from matplotlib.axes import Axes

from huntfill.campaign import folder
from huntfill.errors import InputError
from huntfill.report import overlays, verdicts
from huntfill.report.compared import Compared, Names, Sources, chosen_models, differences
from huntfill.report.figures import save_figure
from huntfill.report.galleries import Plots, ShownFigure
from huntfill.report.page import Chapter, Page
from huntfill.report.styling import Plot
from huntfill.results.defensible import q_with_interval, rate_with_interval
from huntfill.results.results import Results
from huntfill.results.tabular import ResultTable, merged_warnings, verdict
from huntfill.validated import require

_MOST_IN_A_STUDY = 12


def compare(results: Sources, out: str | Path, *, models: Names = None) -> Path:
    """Set models side by side: their fragilities, median IDA curves, pushovers and headline values.

    Parameters
    ----------
    results : sequence or dict
        Results or their folders. A dictionary's keys are their labels.
    out : str or Path
        A folder of its own, for report.html, figures/ and tables/.
    models : sequence of str, optional
        By default all that are not variants in a sweep.

    Returns
    -------
    Path
        The page.

    Examples
    --------
    >>> huntfill.compare({"far field": "results/xbf3", "pulses": "results/pulses"}, "results/compared").name
    'report.html'
    """
    require(out, str | PathLike, "compare: out")
    return comparison_page(chosen_for_comparison(results, models), Path(out)).write(Path(out))


def chosen_for_comparison(results: Sources, models: Names) -> list[Compared]:
    chosen = chosen_models([results] if isinstance(results, Results | str | PathLike) else results, models)
    if len(chosen) < 2:
        raise InputError(f"compare: there is only the model {chosen[0].label}. Give the folder of another too.")
    return chosen


def comparison_page(models: Sequence[Compared], out: Path) -> Page:
    if any((out / name).exists() for name in (folder.JOURNAL, folder.RESULTS, folder.CALIBRATION)):
        raise InputError(f"{out}: this folder holds results, whose report would be lost. Give --out another.")
    figures = [
        ShownFigure(caption, save_figure(out / "figures", name, partial(overlay, models=models)))
        for name, caption, overlay in comparison_plots(models)
    ]
    statements = (
        "Each model's values are those of its own study, whose report gives the methods. Nothing was analysed again.",
        "A fragility is the lognormal with the model's S_CT and the dispersion of its records, drawn over the shares"
        " that were observed. Sa is at each model's own T1, or at its code's period where the table gives one, so only"
        " the margins over the MCE compare directly.",
    )
    lead = Chapter("", figures, _verdicts(models))
    return Page("Comparison", lead, comparison_warnings(models), comparison_tables(models), [], [], statements, [])


def _verdicts(models: Sequence[Compared]) -> list[str]:
    said = verdicts.of_several({one.label: one.verdict for one in models})
    return said + merged_warnings({one.label: filter(None, [one.verdict.criterion_in_words]) for one in models})


def comparison_plots(models: Sequence[Compared]) -> Plots:
    """Each is a function of the axes and the models."""
    measures = {one.verdict.measure for one in models}
    measure = next(iter(measures)) if len(measures) == 1 else "sa"
    plots: Plots = [
        ("fragility", "Fragilities of collapse, over the shares observed", overlays.fragilities),
        ("fragility-over-mce", "Fragilities against the MCE", partial(overlays.fragilities, over_mce=True)),
        ("ida", "Median IDA curves", partial(overlays.median_ida_curves, measure=measure)),
        ("pushover", "Pushovers", overlays.pushovers),
        ("pushover-over-weight", "Pushovers, over the weight", partial(overlays.pushovers, over_weight=True)),
    ]
    can_draw = {"fragility": len(measures) == 1, "ida": all(measure in one.verdict.measures for one in models)}
    return [plot for plot in plots if can_draw.get(plot[0], True)]


def models_of(results: Results) -> list[Compared]:
    return [Compared(results, name, name) for name in results.overall.unvaried]


def plots_of_a_study(results: Results) -> Plots:
    """More lines than these cannot be told apart."""
    models = models_of(results)
    plots = comparison_plots(models) if 1 < len(models) <= _MOST_IN_A_STUDY else []
    return [(name, caption, partial(_of_a_study, overlay)) for name, caption, overlay in plots]


def _of_a_study(overlay: Plot, ax: Axes, results: Results, _subject: str) -> None:
    overlay(ax, models_of(results))


def comparison_tables(models: Sequence[Compared]) -> list[ResultTable]:
    margins, factors = [], []
    has_code_periods = any(one.verdict.code_period_s and one.verdict.measure == "sa" for one in models)
    for one in models:
        found, interval = one.verdict, one.verdict.intervals.get
        period = [found.code_period_s or found.t1_s if found.measure == "sa" else None] * has_code_periods
        margins.append(
            (
                one.label, found.t1_s, *period, found.s_ct_g, *interval("s_ct_g", (None, None)), found.beta_records,
                found.s_mt_g, found.acmr, *interval("acmr", (None, None)), found.acmr_required, verdict(found),
            )
        )  # fmt: skip
        factors.append(
            (
                one.label, one.found.building.system_in_words if one.found.building else "script",
                found.pushover.overstrength, found.ductility, found.q_design,
                *q_with_interval(found.q, interval("q"), found),
                *rate_with_interval(found.maf_collapse, interval("maf_collapse")),
            )
        )  # fmt: skip
    levels = sorted({f"{one.results.settings.assessment.interval:.0%}" for one in models})
    within = f"with {' or '.join(levels)} intervals"
    of_margins = (
        "model", "T1 (s)", *["Sa at (s)"] * has_code_periods, "S_CT (g)", "S_CT low", "S_CT high", "beta", "S_MT (g)",
        "ACMR", "ACMR low", "ACMR high", "ACMR required", "verdict",
    )  # fmt: skip
    of_factors = (
        "model", "system", "overstrength", "ductility", "design q", "q", "q low", "q high", "MAF of collapse",
        "MAF low", "MAF high",
    )  # fmt: skip
    return [
        ResultTable("comparison-margins", f"Collapse margins, {within}", of_margins, margins),
        ResultTable("comparison-q-and-risk", f"Behaviour factors and risk, {within}", of_factors, factors),
    ]


def comparison_warnings(models: Sequence[Compared]) -> list[str]:
    own = {one.label: [*one.verdict.warnings, *one.results.overall.warnings] for one in models}
    return [*differences(models), *merged_warnings(own)]
