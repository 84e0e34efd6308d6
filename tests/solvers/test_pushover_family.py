"""A pushover's answer does not hang on rounding: not on that of the inputs, of the processor or of the solver."""

import json
import os
import subprocess
import sys

import pushover_family
import pytest
from pushover_family import KINDS, disturbed, pushed, sized

FAMILY = 4 * len(KINDS)


def assert_alike(first, second):
    assert first["finished"] and second["finished"]
    assert second["strength"] == pytest.approx(first["strength"], rel=0.02)
    assert second["ductility"] == pytest.approx(first["ductility"], rel=0.15)


def seeds(quick, count):
    return [pytest.param(seed, marks=[] if seed < quick else pytest.mark.lengthy) for seed in range(count)]


@pytest.mark.parametrize("seed", seeds(len(KINDS), FAMILY))
@pytest.mark.lengthy
def test_inputs_disturbed_by_rounding(seed):
    assert_alike(pushed(sized(seed)), pushed(disturbed(sized(seed), seed)))


@pytest.mark.lengthy
def test_a_second_instruction_set():
    environment = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    if os.environ.get("NUMBA_CPU_NAME") == "generic":
        del environment["NUMBA_CPU_NAME"], environment["NUMBA_CPU_FEATURES"]
    printed = subprocess.check_output([sys.executable, pushover_family.__file__, str(FAMILY)], env=environment)
    for seed, there in zip(range(FAMILY), json.loads(printed), strict=True):
        assert_alike(pushed(sized(seed)), there)


@pytest.mark.lengthy
@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_the_other_solver(seed):
    assert_alike(pushed(sized(seed)), pushed(sized(seed), "opensees"))


@pytest.mark.lengthy
@pytest.mark.parametrize("pattern", ["uniform", "adaptive"])
@pytest.mark.parametrize("seed", range(len(KINDS)))
def test_other_patterns_and_the_other_direction(seed, pattern):
    settings = {"pattern": pattern, "direction": "negative"}
    assert_alike(pushed(sized(seed), **settings), pushed(disturbed(sized(seed), seed), **settings))
