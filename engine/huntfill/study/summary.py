"""summary.json: the whole assessment of a campaign, from its stored runs."""

from __future__ import annotations

from typing import Any

from huntfill.assessment.groups import assess_group
from huntfill.campaign.codec import to_plain
from huntfill.campaign.results import Results
from huntfill.standards import p695
from huntfill.study.model_summary import Judged
from huntfill.study.study_file import Study

_SWEEP_KEYS = ("t1_s", "s_ct_g", "acmr", "q", "maf_collapse", "intervals")


def summarise(results: Results, study: Study) -> dict[str, Any]:
    stations = {record.name: record.station for record in results.records}
    judged = {s.name: Judged(s, results.models[s.name], study, stations) for s in study.subjects}
    models = {name: one.summary() for name, one in judged.items()}
    groups = {
        name: assess_group(
            {member: judged[member].headline for member in members},
            {member: models[member]["pushover"]["overstrength"] for member in members},
            {member: judged[member].resampled_acmr() for member in members},
            study.settings.assessment.interval,
        )
        for name, members in study.settings.groups.items()
    }
    notes = [study.settings.note, *(warning for record in study.records for warning in record.warnings)]
    summary = {
        "solver": results.study["solver"],
        "kind": "stripes" if study.settings.stripes else "ida",
        "records": len(results.records),
        "warnings": [note for note in notes if note],
        "models": models,
        "groups": groups,
        "system_overstrength": (
            p695.system_overstrength([g.mean_overstrength for g in groups.values()]) if groups else None
        ),
        "sweep": _sweep_table(study, models),
    }
    return to_plain(summary)


def _sweep_table(study: Study, models: dict[str, dict[str, Any]]) -> list[dict[str, Any]]:
    rows = []
    for subject in study.subjects if study.settings.sweep else ():
        variation = subject.variation or {"model": subject.name, "setting": "as written", "value": None}
        change = models[subject.name]["s_ct_g"] / models[variation["model"]]["s_ct_g"] - 1
        rows.append(variation | {key: models[subject.name][key] for key in _SWEEP_KEYS} | {"s_ct_change": change})
    return rows
