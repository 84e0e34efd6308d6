"""The cache of compiled code, in real processes. A tiny entry stands for the solver, which takes long to compile."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

TINY = """
from huntfill.solvers.native.compiler import entry

@entry
def twice(x):
    return 2 * x
"""
USE_TINY = "from tiny import twice; print(twice(21.0), 'compiled' if twice.stats.cache_misses else 'loaded')"
ASK = "from huntfill.solvers.native.code_cache import *; print(cache_folder(), is_compiled('newmark'))"


def python(code, folder, **variables):
    environment = os.environ | {"HUNTFILL_CACHE_DIR": str(folder / "cache")} | variables
    done = subprocess.run([sys.executable, "-c", code], cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.fixture
def own_processor(monkeypatch):
    for name in ("NUMBA_CPU_NAME", "NUMBA_CPU_FEATURES"):
        monkeypatch.delenv(name, raising=False)


def test_damaged_code_is_compiled_again_and_each_processor_keeps_its_own(tmp_path, own_processor):
    (tmp_path / "tiny.py").write_text(TINY)
    assert python(USE_TINY, tmp_path) == ["42.0", "compiled"]
    (file,) = tmp_path.rglob("*.code")
    code = bytearray(file.read_bytes())
    code[len(code) // 2] ^= 4
    file.write_bytes(code)
    assert python(USE_TINY, tmp_path) == ["42.0", "compiled"]
    assert python(USE_TINY, tmp_path, NUMBA_CPU_NAME="generic") == ["42.0", "compiled"]
    assert python(USE_TINY, tmp_path) == ["42.0", "loaded"]
    assert len({path.parent for path in tmp_path.rglob("*.code")}) == 2


def test_code_for_one_processor_does_not_count_for_another(tmp_path, own_processor):
    folder, compiled = python(f"{ASK}; write_code(code_file('newmark', 'integrate', ''), b'code')", tmp_path)
    assert (compiled, python(ASK, tmp_path)) == ("False", [folder, "True"])
    for variables in ({"NUMBA_CPU_NAME": "generic"}, {"NUMBA_CPU_FEATURES": "-avx"}):
        other, compiled = python(ASK, tmp_path, **variables)
        assert other != folder and compiled == "False"
    shutil.copytree(folder, other, dirs_exist_ok=True)
    assert python(ASK, tmp_path, **variables) == [other, "False"]
    (file,) = Path(folder).iterdir()
    file.write_bytes(file.read_bytes()[:-1])
    assert python(ASK, tmp_path) == [folder, "False"]


@pytest.mark.parametrize(
    ("additions", "recompiles"),
    [
        ({"pushover.py": "# a note", "history.py": "UNUSED = 1", "native/setup.py": "# a note"}, False),
        ({"history.py": "MAX_HALVINGS += 1"}, True),
        ({"damage.py": "_DEPTH = 16"}, True),
        ({"native/powers.py": "LANES = 2"}, True),
    ],
)
def test_only_what_is_compiled_in_names_the_cache(tmp_path, additions, recompiles):
    from huntfill.solvers.native.code_cache import cache_folder

    shutil.copytree(ROOT / "engine" / "huntfill", tmp_path / "huntfill")
    for name, line in additions.items():
        with (tmp_path / "huntfill" / "solvers" / name).open("a") as file:
            file.write(f"{line}\n")
    folder, _ = python(ASK, tmp_path)
    assert (Path(folder).name != cache_folder().name) == recompiles


def test_no_kernel_lies_outside_the_source_that_names_the_cache():
    from huntfill.solvers.native import analyses, compiled_source  # noqa: F401
    from huntfill.solvers.native.points.compiled import COMPILED_MODULES

    kernels = [
        value.py_func
        for name, module in list(sys.modules.items())
        if name.startswith("huntfill.")
        for value in vars(module).values()
        if hasattr(value, "py_func")
    ]
    of_laws = {f"huntfill.solvers.native.points.{module}" for module in COMPILED_MODULES}
    assert {kernel.__module__ for kernel in kernels} <= set(compiled_source.compiled_parts()) | of_laws
    assert len(kernels) > 50
