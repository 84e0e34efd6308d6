"""Record formats. Each module has `matches(head)` and `parse(lines, source)`; the first match wins."""

from __future__ import annotations

from collections.abc import Sequence

from huntfill.motions.formats import afad, cosmos, csmip, esm, knet, peer, plain, smc
from huntfill.motions.formats.channel import Channel, Layout

FORMATS = (esm, knet, afad, cosmos, csmip, smc, peer)


def parse(lines: Sequence[str], source: str, layout: Layout | None = None) -> list[Channel]:
    head = "\n".join(line[:300] for line in lines[:120]).lower()
    for module in FORMATS:
        if module.matches(head):
            return module.parse(lines, source)
    return plain.parse(lines, source, layout)
