"""The report of a finished folder, drawn on several cores."""

from __future__ import annotations

from contextlib import closing
from pathlib import Path

from huntfill.campaign import folder
from huntfill.campaign.jobs import Pool
from huntfill.campaign.local_pool import LocalPool
from huntfill.campaign.workers import open_pool
from huntfill.errors import InputError

_MOST_HELPERS = 7  # each must load matplotlib and the results first


def write_report(results: str | Path, *, jobs: int | None = None) -> Path:
    """Write report.html, figures/ and tables/ from stored results.

    Parameters
    ----------
    results : str or Path
        The folder of a study or a calibration.
    jobs : int, optional
        Processes that draw; by default one for each core.

    Returns
    -------
    Path
        The page.

    Examples
    --------
    >>> huntfill.write_report("results/calibration").name
    'report.html'
    """
    out, helpers = Path(results), min(_processes(jobs) - 1, _MOST_HELPERS)
    if out.is_file():
        raise InputError(f"{out}: give the results folder, not a file in it.")
    if not (helpers and (out / folder.RESULTS).is_file()):  # a calibration has too few figures to share
        return report_with(out, None, 0)
    with closing(LocalPool(helpers)) as pool:
        pool.warm_up(import_plots)
        return report_with(out, pool, helpers)


def _processes(jobs: int | None) -> int:
    """As many as a campaign would have. None is started."""
    with closing(open_pool(jobs, None)) as pool:
        return pool.free_places()


def import_plots() -> None:
    import huntfill.report.writing  # noqa: F401


def report_with(out: Path, pool: Pool | None, helpers: int) -> Path:
    from huntfill.report.galleries import Helpers  # matplotlib is slow to import
    from huntfill.report.writing import report_on

    return report_on(out, Helpers(pool, helpers) if pool and pool.is_local and helpers else None)
