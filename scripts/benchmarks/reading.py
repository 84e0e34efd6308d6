"""Time and memory to read long records, and to refuse one past the limit."""

import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np
from huntfill import InputError, load_records


def write(path: Path, kind: str, points: int) -> None:
    values = np.random.default_rng(0).normal(0, 0.1, points)
    if kind == "PEER":
        header = f"PEER\nquake\nACCELERATION TIME SERIES IN UNITS OF G\nNPTS= {points}, DT= .005 SEC"
        np.savetxt(path, values.reshape(-1, 5), "%15.7E", "", header=header, comments="")
    else:
        np.savetxt(
            path, np.column_stack([0.005 * np.arange(points), values]), "%.6f", ",", header="time,acc (g)", comments=""
        )


def main() -> None:
    print("| format | points | time (s) | peak memory (MB) |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "record.txt"
        for kind in ("PEER", "CSV"):
            for points in (250_000, 1_000_000):
                write(path, kind, points)
                start = time.process_time()
                load_records(path)
                seconds = time.process_time() - start
                tracemalloc.start()
                load_records(path)
                print(
                    f"| {kind} | {points:,} | {seconds:.2f} | {tracemalloc.get_traced_memory()[1] / 2**20:.0f} |",
                    flush=True,
                )
                tracemalloc.stop()
        with path.open("wb") as file:
            file.truncate(2**30)
        start = time.perf_counter()
        try:
            load_records(path)
        except InputError:
            print(f"\nA file of 1 GB is refused in {1e3 * (time.perf_counter() - start):.1f} ms.")
        else:
            raise SystemExit("A file of 1 GB was not refused.")


if __name__ == "__main__":
    main()
