"""The wait for the report of xbf3 under 44 records, beside that at an earlier commit, from the same results.

Name a folder of results that the earlier commit can open, to save the campaign: python scripts/benchmarks/report.py DIR
"""

import io
import os
import resource
import shutil
import subprocess
import sys
import tarfile
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
EARLIER = "ac950f8"
REPEATS = 3


def timed(tree: Path, *arguments: object) -> tuple[float, float]:
    """Seconds on the clock, and of CPU in all its processes, for one command from the start of Python."""

    def cpu_s() -> float:
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])

    command, start, used = [sys.executable, "-m", "huntfill", *map(str, arguments)], time.perf_counter(), cpu_s()
    subprocess.run(command, env=os.environ | {"PYTHONPATH": str(tree / "engine")}, check=True, capture_output=True)
    return time.perf_counter() - start, cpu_s() - used


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        earlier, out = Path(scratch) / "earlier", Path(scratch) / "results"
        archive = subprocess.run(["git", "archive", EARLIER], cwd=ROOT, check=True, capture_output=True).stdout
        with tarfile.open(fileobj=io.BytesIO(archive)) as files:
            files.extractall(earlier, filter="data")
        if sys.argv[1:]:
            out.mkdir()
            shutil.copy(Path(sys.argv[1]) / "results.h5", out)
        else:
            timed(earlier, "run", earlier / "studies" / "xbf3.toml", "--solver", "native", "--no-report", "--out", out)
        ways = {EARLIER: (earlier, []), "one process": (ROOT, ["--jobs=1"]), "two processes": (ROOT, ["--jobs=2"])}
        rounds = [
            {way: timed(tree, "report", out, *more) for way, (tree, more) in ways.items()} for _ in range(REPEATS)
        ]
    best = {way: min(one[way] for one in rounds) for way in ways}
    print("| report | wait (s) | share of the earlier wait | CPU (s) |\n|---|---|---|---|")
    for way, (wait_s, cpu_s) in best.items():
        print(f"| {way} | {wait_s:.1f} | {wait_s / best[EARLIER][0]:.2f} | {cpu_s:.1f} |")


if __name__ == "__main__":
    main()
