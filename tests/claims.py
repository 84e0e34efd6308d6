"""The figures that the README claims, read from its text, so that a test and its claim cannot drift apart."""

import math
import re

from huntfill.campaign.policy import FailurePolicy
from support import ROOT, far_field, mesh_of, shake

# Each # stands for a figure.
WORDING = {
    "laboratory": "braces last # times as long as those of # tests",
    "moment frame": "median collapse intensity is within #% of the published one",
    "periods and strengths": "Periods agree within #%, and strengths within #%",
    "collapse intensities": "ours are from #% lower to #% higher",
    "published scripts": "between #% below theirs and #% above",
    "mean capacity": "mean capacity within #%",
    "failed runs": "a storey had reached #% drift",
}


def claimed(name):
    """Percentages come as ratios."""
    text = (ROOT / "README.md").read_text(encoding="utf-8")
    plain = " ".join(re.sub(r"\[([^]]*)\]\([^)]*\)", r"\1", text).split())
    found = re.search(r"(\d+(?:\.\d+)?%?)".join(map(re.escape, re.split("#%?", WORDING[name]))), plain)
    assert found, f"the README no longer says '{WORDING[name]}'"
    return [float(figure[:-1]) / 100 if figure.endswith("%") else float(figure) for figure in found.groups()]


def capacity_on_opensees(model, record, lower_g, upper_g):
    """From a bracket of the native solver, which moves by its own width until OpenSees brackets the collapse too."""

    def collapses(sa_g):
        verdict = FailurePolicy().verdict(shake("opensees", mesh_of(model), far_field(record), sa_g))
        assert verdict != "undecided", f"{record} at {sa_g} g did not finish"
        return verdict == "collapsed"

    width = upper_g / lower_g
    if collapses(lower_g):
        while collapses(lower_g := lower_g / width):
            pass
    else:
        while not collapses(lower_g * width):
            lower_g *= width
    return lower_g * math.sqrt(width)
