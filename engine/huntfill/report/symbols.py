"""What each symbol means, told once on a page: where it first appears."""

from __future__ import annotations

import re

from huntfill.results.notation import Notation

# The symbol, the other forms in which it appears, and its meaning
_SYMBOLS = (
    ("q", "", "the behaviour factor, by which design divides the elastic seismic forces"),
    ("FEMA P695", "P695", "the United States' method of judging a behaviour factor by the margin against collapse"),
    ("interval", "low", "the range in which the true value probably lies; tables give its ends as low and high"),
    ("within the noise", "", "the interval spans the verdict, so another set of records could reverse it"),
    ("wide margin", "", "over twice the margin that is required, which is too far to scale q by; calibrate instead"),
    ("sized by drift", "", "the members do not follow q, so neither does the margin; calibrate instead"),
    ("never falls", "", "the pushover ends with its strength, so its ductility and q are not the frame's own"),
    ("beyond any code", "", "a pushover q above 16, far outside the range of the rule of equal displacements"),
    ("no bound", "", "the records are too few to bound the rate from above"),
    ("few runs", "", "the records' runs lie far from that drift, so the figures are rough, and mostly too low"),
    ("instability", "", "the frame went from a moderate drift to the limit in one small step of intensity"),
    ("IDA", "", "incremental dynamic analysis: each record is scaled up until the frame collapses"),
    ("drift", "drifts", "a storey's sway divided by its height; for the roof, by the building's height"),
    ("fragility", "", "the probability of collapse at each intensity"),
    ("T1", "t1_s", "the frame's first period"),
    ("Sa", "sa", "the spectral acceleration at T1 or at the period shown, with 5% damping: the usual intensity"),
    ("AvgSa", "avg_sa", "the geometric mean of the spectral accelerations over a range of periods"),
    ("PGA", "pga", "the peak ground acceleration"),
    ("PGV", "", "the peak ground velocity"),
    ("MCE", "", "the maximum considered earthquake; by default 1.5 times the code's elastic spectrum"),
    ("β", r"beta(?! = \d)|dispersion", "a dispersion: the standard deviation of a logarithm"),
    ("omega", "", "a device's greatest tension over its design strength"),
    ("a device's beta", r"beta = [\d.]+", "its greatest compression over its greatest tension"),
    ("Omega", "", "a dissipative member's resistance over its design force"),
    ("S_CT", "", "the median intensity at collapse"),
    ("S_MT", "", "the intensity of the maximum considered earthquake"),
    ("CMR", "", "the collapse margin ratio: the median intensity at collapse over that of the maximum earthquake"),
    ("SSF", "", "the spectral shape factor: rare shaking does less harm than ordinary records scaled up to it"),
    (
        "ACMR",
        "ACMR20%",
        "the adjusted collapse margin ratio: the margin against collapse, times a factor for spectral shape",
    ),
    ("ACMR10%, ACMR20%", "ACMR[12]0%", "the margins that hold the probability of collapse to 10% and to 20%"),
    ("MAF", "", "the mean annual frequency: how often a state is reached in a year, on average"),
    ("hazard curve", "", "how often the site's shaking exceeds each intensity"),
    ("overstrength", "", "the frame's peak strength over its design base shear"),
    ("ductility", "", "the roof's drift when a fifth of the strength is lost, over its drift at yield"),
    ("Vmax", "", "the peak base shear of the pushover"),
    ("a margin of 1", "margin of|chance of a pass", "exactly what is required; a trial with less fails"),
    ("theta", "", "the storey's sensitivity to second-order effects (EN 1998-1, 4.4.2.2)"),
    ("loosened", "", "runs in which a step converged only with a looser tolerance"),
    ("My, Mc", "My", "a hinge's moments at yield and at its cap, which is its peak"),
    ("theta_p, theta_pc, theta_u", "theta_p", "its rotations from yield to cap, from cap to zero, and at fracture"),
    ("Lambda", "", "the energy that a hinge can dissipate, over its yield moment"),
)


class Explainer:
    def __init__(self, notation: Notation) -> None:
        self._unexplained = [
            (notation.text(name), others, notation.text(meaning)) for name, others, meaning in _SYMBOLS
        ]
        if notation.period == "T":
            self._unexplained.append(("T", "", "each model's period for Sa: its code's, if that sets one, or else T1"))

    def __call__(self, *texts: str) -> list[tuple[str, str]]:
        """The symbols in these texts that no earlier call has met, each with its meaning."""
        text, found = " | ".join(texts), []
        for entry in list(self._unexplained):
            symbol, others, meaning = entry
            forms = "|".join(filter(None, (re.escape(symbol), others)))
            if re.search(rf"(?<!\w)({forms})(?!\w)", text):
                self._unexplained.remove(entry)
                found.append((symbol, meaning))
        return found
