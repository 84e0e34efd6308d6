"""What a column's title says: its name and its unit. And which of a table's columns is the one wanted."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from huntfill.errors import InputError, suggestion
from huntfill.inputs.options import column_option

_UNIT = (
    r"(?:[cm][ _]?)?m|in(?:ch(?:es)?)?|ft|(?:[km][ _]?)?n|kips?"
    r"|lbf?|kgf|t(?:on)?f|m?s(?:ec)?|m?g|gals?|%|rad|deg|y(?:ea)?rs?"
    r"|(?:[cm]?m|in|ft|1)[/_]\w+\W{0,2}\w?"
)
_MOMENT_OR_STRESS = r"(?:[km]?n|kips?|lbf?|tf)[-.·* ]?(?:[cm]?m|in|ft)|[kmg]?pa|[kp]si|n/mm\^?[2²]"
_UNIT_CELL = re.compile(rf"[(\[].*[)\]]|{_UNIT}|{_MOMENT_OR_STRESS}|lbs|dan|mrad|\w\w?/s.*", re.I)
_NO_UNIT_CELL = re.compile(r"[(\[]?(?:-*|unitless|text|none|units?:?)[)\]]?", re.I)
_ENDING_UNIT = re.compile(rf"[_ ,/]+(?:in )?({_UNIT})$", re.I)
_SUMMARY = re.compile(
    r"\W*(?:(?:log\w*|geo\w*|arithmetic|sample|counted)\W*)?"
    r"(?:total|sum|count|mean|median|average|avg|min(?:imum)?|max(?:imum)?|peak|pga|st(?:andard|d)?\W*dev\w*|std|sd|sigma|σ"
    r"|θ|theta|μ|mu|a?cmr|ssf|s_?mt"
    r"|β|beta|dispersion|variance|c\.?o\.?v|s_?ct|(?:p|q|fractile ?|percentile ?)(?:16|50|84)|\d+ ?(?:%|th))"
    r"(?:[ _.:(]+(?:ln|log|rtr|value|abs|of|sa|g|capacity|fractile|percentile))*\W*",
    re.I,
)


@dataclass(frozen=True)
class Wanted:
    """A column. `exact` must match all of a title's name, and `loose` some of it where `unlike` matches none.

    A name that `sure` matches leaves no doubt, even beside another column of its dimension.
    """

    role: str
    example: str
    exact: str
    loose: str = "$^"
    unlike: str = "$^"
    sure: str = "$^"
    has_unit: bool = False

    def candidates(self, titles: Sequence[str]) -> list[int]:
        names = list(map(name_of, titles))
        named = [(index, name) for index, name in enumerate(names) if name]
        exact = [index for index, name in named if re.fullmatch(self.exact, name)]
        return exact or [i for i, n in named if re.search(self.loose, n) and not re.search(self.unlike, n)]

    def find(self, titles: Sequence[str], chosen: Mapping[str, str], where: str) -> int | None:
        """`chosen` holds the user's titles, or numbers from 1, by role."""
        found = titled(titles, chosen[self.role], where) if self.role in chosen else self.candidates(titles)
        if len(found) > 1:
            raise several(titles, found, self.role, where)
        return found[0] if found else None


def titled(titles: Sequence[str], written: str, where: str) -> list[int]:
    wanted = written.strip().lower()
    found = [index for index, title in enumerate(titles) if title.lower() == wanted]
    found = found or [
        index for index, title in enumerate(titles) if name_of(title) == name_of(wanted) and wanted[:1].isalpha()
    ]
    if not found and not (wanted.isdecimal() and 1 <= int(wanted) <= len(titles)):
        raise InputError(f"{where}: no column is titled '{written}'.{suggestion(written, titles)}")
    return found or [int(wanted) - 1]


def several(titles: Sequence[str], columns: Sequence[int], role: str, where: str) -> InputError:
    listed = " and ".join(f"'{titles[column]}'" for column in columns[:6])
    return InputError(f"{where}: the columns {listed} could each be the {role}. Choose with {column_option(role)}.")


def require_roles(chosen: Mapping[str, str], roles: Sequence[str], flag: str = "--column") -> None:
    for role in (role for role in chosen if role not in roles):
        raise InputError(f"{flag} {role}=...: the roles here are {', '.join(roles)}.")


def name_of(title: str) -> str:
    """In lower case and plain words, without its unit or anything else in brackets."""
    bare = _ENDING_UNIT.sub("", re.sub(r"[(\[][^)\]]*[)\]]", " ", title).strip())
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", bare).lower()))


def unit_of(title: str) -> str:
    """In lower case: what its last brackets hold, or the unit that ends it."""
    found = re.search(r"[(\[]\s*([^()\[\]]*?)\s*[)\]]\s*$", title) or _ENDING_UNIT.search(title.strip())
    return re.sub(r"^([ckm])[ _]", r"\1", found[1].lower()) if found else ""


def is_unit_row(cells: Sequence[str]) -> bool:
    return any(cells) and all(_UNIT_CELL.fullmatch(cell) or _NO_UNIT_CELL.fullmatch(cell) for cell in cells)


def with_units(titles: Sequence[str], units: Sequence[str]) -> list[str]:
    found = list(titles)
    for column, unit in enumerate(units[: len(found)]):
        if not _NO_UNIT_CELL.fullmatch(unit):
            found[column] += f" ({unit.strip('()[]')})"
    return found


def is_summary(label: str) -> bool:
    return len(label) < 40 and _SUMMARY.fullmatch(label) is not None
