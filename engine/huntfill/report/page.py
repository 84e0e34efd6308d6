"""What a report holds, and its files."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from huntfill.outputs import write_csv, writing_to
from huntfill.report.galleries import ShownFigure
from huntfill.report.latex import to_latex
from huntfill.report.symbols import Explainer
from huntfill.results.notation import Notation
from huntfill.results.tabular import ResultTable
from huntfill.version import VERSION


@dataclass(frozen=True)
class Chapter:
    title: str
    figures: Sequence[ShownFigure]
    verdicts: Sequence[str] = ()
    is_open: bool = True

    def in_notation(self, notation: Notation) -> Chapter:
        figures = [figure._replace(caption=notation.text(figure.caption)) for figure in self.figures]
        return Chapter(notation.text(self.title), figures, notation.texts(self.verdicts), self.is_open)


@dataclass(frozen=True)
class Page:
    title: str
    lead: Chapter
    warnings: Sequence[str]
    main_tables: Sequence[ResultTable]
    detail_tables: Sequence[ResultTable]
    sections: Sequence[Chapter]
    statements: Sequence[str]
    input_tables: Sequence[ResultTable]
    notation: Notation = field(default_factory=Notation)

    def _in_notation(self) -> Page:
        """The inputs are shown as they were typed."""
        n = self.notation
        return replace(
            self,
            title=n.text(self.title),
            lead=self.lead.in_notation(n),
            warnings=n.texts(self.warnings),
            main_tables=list(map(n.table, self.main_tables)),
            detail_tables=list(map(n.table, self.detail_tables)),
            sections=[section.in_notation(n) for section in self.sections],
            statements=n.texts(self.statements),
        )

    def write(self, out: Path) -> Path:
        """The CSV files are for programs, so their headings are the same under every code."""
        for table in (*self.main_tables, *self.detail_tables):
            path = write_csv(out / "tables" / f"{table.name}.csv", table.header, table.rows)
            with writing_to(path):
                path.with_suffix(".tex").write_text(
                    to_latex(self.notation.table(table)), encoding="utf-8", newline="\n"
                )
        pages = Environment(loader=PackageLoader("huntfill.report", "."), autoescape=True, undefined=StrictUndefined)
        pages.filters["with_code"] = _with_code
        html = pages.get_template("page.html").render(
            page=self._in_notation(), release=VERSION, new_symbols=Explainer(self.notation)
        )
        with writing_to(out):
            (out / "report.html").write_text(html, encoding="utf-8", newline="\n")
        return out / "report.html"


def _with_code(escaped: str) -> str:
    """Texts mark a command with backticks, as in a terminal."""
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escaped))
