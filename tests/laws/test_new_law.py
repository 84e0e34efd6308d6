"""The law that docs/architecture.md adds, and the lists of docs/laws.md."""

import re
import sys
from importlib import import_module

import numpy as np
import pytest
from huntfill.laws import materials
from huntfill.solvers.native.points.drive import drive
from material_histories import history, in_opensees, law_from
from support import ROOT

COMMANDS = [["OriginCentered", 1, 100.0, 0.002, 120.0, 0.006, 90.0, 0.015]]


@pytest.fixture
def new_law(tmp_path, monkeypatch):
    manual = (ROOT / "docs" / "architecture.md").read_text(encoding="utf-8")
    (tmp_path / "origin_centred.py").write_text(manual.partition("# origin_centred.py\n")[2].partition("```")[0])
    monkeypatch.syspath_prepend(tmp_path)
    yield import_module("origin_centred").OriginCentred
    del sys.modules["origin_centred"]


def test_one_module_and_one_line_add_a_law(new_law, monkeypatch):
    assert materials.borrowed_in(law_from(COMMANDS)) == ["OriginCentered"]
    monkeypatch.setattr(materials, "OWN_LAWS", [*materials.OWN_LAWS, new_law])
    law, (strains, _) = law_from(COMMANDS), history(1, 0.01)
    assert type(law) is new_law
    expected = in_opensees(materials.commands_of(law), strains)
    np.testing.assert_allclose(drive(law, strains), expected, atol=1e-9)
    np.testing.assert_allclose(drive(law.scaled(2.0, 3.0), 2 * strains).stress, 3 * expected.stress, atol=1e-9)


def test_the_manual_lists_every_law_and_every_material_that_it_knows():
    from huntfill.solvers.native.points.probing import PROBED

    words = set(re.findall(r"\w+", (ROOT / "docs" / "laws.md").read_text(encoding="utf-8")))
    names = [getattr(kind, "material", None) or kind.materials[0] for kind in materials.OWN_LAWS]
    assert {*names, *PROBED} <= words
