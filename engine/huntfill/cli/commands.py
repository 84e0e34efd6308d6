"""The list of commands."""

from __future__ import annotations

from importlib import import_module

import typer

# In the order of the help, each with its module
_COMMANDS = {
    "init": "setup", "doctor": "setup",
    "modal": "analyses", "pushover": "analyses", "history": "analyses", "brace": "analyses",
    "run": "campaigns", "status": "campaigns", "report": "campaigns", "export": "campaigns", "compare": "comparing",
    "record": "inputs", "hazard": "inputs",
    "assess": "imported_results", "target": "imported_results",
    "fit": "devices", "check": "designs", "design": "designs", "calibrate": "campaigns",
}  # fmt: skip


def make_app(first_word: str = "") -> typer.Typer:
    """If the first word is a command, it alone is loaded: importing the others takes longer than most commands."""
    app = typer.Typer(
        help="The behaviour factor q and the collapse risk of steel frames, by incremental dynamic analysis.",
        no_args_is_help=True,
        add_completion=False,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
    )
    for name in [first_word] if first_word in _COMMANDS else _COMMANDS:
        app.command()(getattr(import_module(f"huntfill.cli.{_COMMANDS[name]}"), name))
    app.callback()(import_module("huntfill.cli.setup").version)
    return app
