"""The figures' font: the Latin and Greek part of matplotlib's DejaVu Sans, with the whole font behind it.

Each PDF embeds the glyphs that it uses, and for that matplotlib takes the font apart anew. With all 6,000 glyphs and
their tables for other scripts, that is a third of the time of a figure.
"""

from __future__ import annotations

import hashlib
import os
from functools import cache
from pathlib import Path

import matplotlib
from matplotlib import font_manager

_WHOLE = "DejaVu Sans"
_PART = "DejaVu Sans Latin"
_CHARACTERS = "".join(map(chr, (*range(0x20, 0x7F), *range(0xA0, 0x100), *range(0x391, 0x3CA)))) + "−–⁻⁰⁴⁵⁶⁷⁸⁹"
# Its family, its style, its full name and its name in a PDF, and then the first two again
_NAME_IDS = {1: _PART, 2: "Regular", 4: _PART, 6: _PART.replace(" ", ""), 16: _PART, 17: "Regular"}


@cache
def font_families() -> list[str]:
    """The part is made once, and kept in matplotlib's cache. If it cannot be, the whole font serves."""
    whole = Path(matplotlib.get_data_path()) / "fonts" / "ttf" / "DejaVuSans.ttf"
    try:
        key = hashlib.sha256(whole.read_bytes() + _CHARACTERS.encode()).hexdigest()[:16]
        part = Path(matplotlib.get_cachedir()) / f"huntfill-{key}.ttf"
        if not part.is_file():
            _write_part(whole, part)
        font_manager.fontManager.addfont(part)
    except (OSError, RuntimeError):
        return [_WHOLE]
    return [_PART, _WHOLE]


def _write_part(whole: Path, part: Path) -> None:
    from fontTools import subset, ttLib

    font = ttLib.TTFont(whole, recalcTimestamp=False)
    options = subset.Options(legacy_kern=True, notdef_outline=True, name_IDs=["*"])
    options.drop_tables += ["GSUB", "GPOS", "GDEF", "MATH", "FFTM"]
    cutter = subset.Subsetter(options)
    cutter.populate(text=_CHARACTERS)
    cutter.subset(font)
    for record in font["name"].names:
        record.string = _NAME_IDS.get(record.nameID, record.string)
    unfinished = part.with_suffix(f".{os.getpid()}")  # several workers may be at it
    font.save(unfinished)
    unfinished.replace(part)
