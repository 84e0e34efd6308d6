"""A single analysis says how far it has come, but only if it takes long."""

import re

import huntfill
import numpy as np
import pytest
from huntfill.report import progress_bar
from huntfill.single import waiting
from support import SMALL_MODEL, made_up_motion


@pytest.fixture
def model(tmp_path):
    (tmp_path / "model.toml").write_text(SMALL_MODEL)
    return tmp_path / "model.toml"


@pytest.mark.lengthy
def test_a_long_analysis_says_how_far_it_has_come(model, monkeypatch, capsys):
    monkeypatch.setattr(waiting, "PATIENCE_S", 0.0)
    monkeypatch.setattr(progress_bar, "_LOG_INTERVAL_S", 0.0)
    record = huntfill.Record("long", np.tile(made_up_motion(0), 10), 0.01)
    huntfill.history(model, record, 0.3, progress=True)
    assert re.search(r"history: [\d.]+ of [\d.]+ s of shaking, after \d+ s", capsys.readouterr().err)
    huntfill.pushover(model, progress=True)
    assert re.search(r"pushover: (trial )?push at a storey drift of [\d.]+%, \d+ kN", capsys.readouterr().err)


@pytest.mark.lengthy
def test_a_short_one_says_nothing(model, monkeypatch, capsys):
    monkeypatch.setattr(waiting, "PATIENCE_S", 1e6)
    huntfill.history(model, huntfill.Record("short", made_up_motion(0), 0.01), 0.3, progress=True)
    assert "history:" not in capsys.readouterr().err
