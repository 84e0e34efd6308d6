"""compare: models from any folders, side by side."""

from __future__ import annotations

from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from huntfill.cli import show
from huntfill.cli.options import Json
from huntfill.report.comparison import chosen_for_comparison, comparison_page


def compare(
    folders: Annotated[list[Path], Argument(metavar="DIR...", help="Results folders, or their .h5 files.")],
    out: Annotated[Path, Option("--out", metavar="DIR", help="A folder for the comparison.")],
    model: Annotated[list[str] | None, Option(help="Only this model. Repeat it for each.")] = None,
    as_json: Json = False,
) -> None:
    """Set models side by side: fragilities, median IDA curves, pushovers and headline values."""
    models = chosen_for_comparison(folders, model or None)
    page = comparison_page(models, out)
    file = page.write(out)
    if as_json:
        said = {"verdicts": list(page.lead.verdicts), "warnings": list(page.warnings)}
        show.document({"report": str(file), "models": [one.label for one in models], **said})
        return show.warnings(page.warnings)
    for table in page.main_tables:
        show.table(table)
    show.warnings(page.warnings, wrap=True)
    show.paragraphs(page.lead.verdicts)
    print(f"\nResults: {file}")
