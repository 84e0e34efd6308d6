"""A bare loop on xara, for native_scripts.py, which runs this in xara's own environment.

It reads a job as JSON from the first file, and writes the processor time and the largest drift to the second.
"""

import json
import sys
import time
from itertools import pairwise
from pathlib import Path
from typing import Any

import opensees.openseespy as ops  # type: ignore[import-not-found]  # xara's stand-in for OpenSeesPy

HALVINGS = 4


def advance(step_s: float, depth: int = 0) -> bool:
    return ops.analyze(1, step_s) == 0 or (depth < HALVINGS and all(advance(step_s / 2, depth + 1) for _ in "ab"))


def run(job: dict[str, Any]) -> tuple[float, float]:
    started = time.process_time()
    for name, *args in job["commands"]:
        getattr(ops, name)(*args)
    rest, largest = [ops.nodeDisp(node, 1) for node in job["nodes"]], 0.0
    for _ in range(job["steps"]):
        if not advance(job["step_s"]) or time.process_time() - started > job["limit_s"]:
            sys.exit("It did not converge in time.")
        moved = [0.0, *(ops.nodeDisp(node, 1) - at for node, at in zip(job["nodes"], rest, strict=True))]
        storeys = zip(pairwise(moved), job["heights"], strict=True)
        largest = max(largest, *(abs(top - foot) / height for (foot, top), height in storeys))
    return time.process_time() - started, largest


if __name__ == "__main__":
    Path(sys.argv[2]).write_text(json.dumps(run(json.loads(Path(sys.argv[1]).read_text()))))
