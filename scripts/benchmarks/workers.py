"""The gain from a second worker on OpenSees, and what scheduling costs a native campaign."""

import tempfile
import time
from dataclasses import replace
from pathlib import Path

import huntfill
from huntfill.solvers import SolverName
from huntfill.study.study_file import Study, load_study

STUDIES = Path(__file__).parents[2] / "studies"


def timed(study: Study, solver: SolverName, jobs: int) -> tuple[float, float, float]:
    """Seconds of the whole command and of its histories, and the CPU seconds inside the solver."""
    began: dict[str, float] = {}
    with tempfile.TemporaryDirectory() as out:
        start = time.perf_counter()
        results = huntfill.run_study(
            study,
            out,
            solver=solver,
            jobs=jobs,
            report=False,
            progress=lambda now: began.setdefault(now.stage, time.perf_counter()),
        )
        whole = time.perf_counter() - start
    solving = sum(run.history.solver_cpu_s for model in results.models.values() for run in model.runs)
    return whole, began["assessment"] - began["response histories"], solving


def main() -> None:
    study = load_study(STUDIES / "quickstart.toml")
    short = study.settings.model_copy(update={"ida": study.settings.ida.model_copy(update={"max_runs": 2})})
    one, two = (timed(replace(study, settings=short), "opensees", jobs)[0] for jobs in (1, 2))
    print(
        f"OpenSees, 16 runs and a pushover: {one:.1f} s with 1 worker, {two:.1f} s with 2. Ratio {one / two:.2f}.",
        flush=True,
    )

    whole, histories, solving = timed(load_study(STUDIES / "xbf3.toml"), "native", 2)
    print(
        f"Native, xbf3 under 44 records with 2 workers: {whole:.0f} s. While it runs histories, the workers spend "
        f"{1 - solving / 2 / histories:.1%} of their time outside the solver (scheduling, start-up and the pushover)."
    )


if __name__ == "__main__":
    main()
