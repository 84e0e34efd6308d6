"""Tidy CSV tables of a campaign."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from huntfill.errors import InputError
from huntfill.outputs import write_csv
from huntfill.results.pelicun import write_demands
from huntfill.results.store import load_results


def export(
    results: str | Path, out: str | Path | None = None, *, pelicun: bool = False, at_g: Sequence[float] = ()
) -> list[Path]:
    """Write runs.csv, storeys.csv, capacities.csv and assessments.csv.

    members.csv joins them where runs have their members' demands, and samples.csv for a study with [uncertainty].

    Parameters
    ----------
    results : str or Path
        A results folder, or one of its .h5 files.
    out : str or Path, optional
        The folder to write into; by default beside the results.
    pelicun : bool, default False
        Also write a demand file for pelicun for each model and stripe, and pelicun_levels.csv, which lists them.
    at_g : sequence of float, optional
        The intensities of those files for an IDA (g), in the study's measure. By default they are half the design
        earthquake, the design earthquake and the MCE.

    Returns
    -------
    list of Path

    Examples
    --------
    >>> [path.name for path in huntfill.export("results/xbf3", "tables")]
    ['runs.csv', 'storeys.csv', 'capacities.csv', 'assessments.csv']
    """
    if len(at_g) and not pelicun:
        raise InputError("--at gives the intensities of the files for pelicun. Give --pelicun too.")
    stored, source = load_results(results), Path(results)
    folder = Path(out) if out else source if source.is_dir() else source.parent
    tables = {"runs": stored.runs_table, "storeys": stored.storeys_table, "capacities": stored.capacities_table}
    tables["assessments"] = stored.assessments_table
    if any(run.history.demands for model in stored.models.values() for run in model.runs):
        tables["members"] = stored.members_table
    if stored.settings.uncertainty:
        tables["samples"] = stored.samples_table
    demands = write_demands(stored, folder, list(at_g)) if pelicun else []
    return [
        write_csv(folder / f"{name}.csv", list(columns := table()), zip(*columns.values(), strict=True))
        for name, table in tables.items()
    ] + demands
