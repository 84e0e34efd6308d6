"""A user's model that is built from the kept commands of an unedited script."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from huntfill.keys import digest_of
from huntfill.user_models.commands import CapturedScript, Command
from huntfill.user_models.false_strains import falsely_strained
from huntfill.user_models.script_file import ScriptFile
from huntfill.user_models.user_model import REVISION, UserModel


@dataclass(frozen=True, kw_only=True)
class CapturedModel(UserModel):
    """It has no `files`: the commands are all that a worker needs. `defaults` are the numbers under [variables]."""

    source: str  # its model file
    settings: ScriptFile
    captured: CapturedScript = field(repr=False)

    @cached_property
    def digest(self) -> str:
        """Variables count through the commands that they give. Limits change no run."""
        quantities = {
            name: one.model_dump(exclude={"limits"}, exclude_defaults=True)
            for name, one in self.settings.quantities.items()
        }
        from_nodes = ["deformations from nodes"] * bool(self.falsely_strained)
        return digest_of([self.captured.digest, self.analysed_frame, quantities, REVISION, *from_nodes])

    @cached_property
    def falsely_strained(self) -> dict[int, Command]:
        return falsely_strained(self.captured.commands, self.settings.quantities)

    def description(self) -> dict[str, Any]:
        return super().description() | {
            "commands": {"count": len(self.captured.commands), "sha256": self.captured.digest},
            **self.settings.model_dump(mode="json", include={"variables", "quantities"}),
        }


def script_statement(name: str, description: Mapping[str, Any]) -> str:
    """For a report's methods, from a stored description. Empty for any other kind of model."""
    if "commands" not in description:
        return ""
    held = ", ".join(f"{variable} = {value}" for variable, value in description["variables"].items())
    damping = "Its damping is its own."
    if (ratio := description["damping_ratio"]) is not None:
        modes, stiffness = " and ".join(map(str, description["damping_modes"])), description["damping_stiffness"]
        damping = f"Rayleigh damping of {ratio:.1%} in modes {modes}, on the {stiffness} stiffness, replaces its own."
    fatal = [f"{key} reaches {one['collapse']:g}" for key, one in description["quantities"].items() if one["collapse"]]
    units = f"{description['force_unit']} and {description['length_unit']}"
    return (
        f"{name} is the OpenSees script {description['script']}, in {units}, run unedited up to its own earthquake or"
        f" pushover{f' with {held}' * bool(held)}. Its {description['commands']['count']} commands until then build"
        f" the model and its gravity for every analysis. {damping} Drifts are measured at the nodes"
        f" {', '.join(map(str, description['floor_nodes']))}."
        + f" A run also ends as a collapse when {', or '.join(fatal)}."
        * bool(fatal)
    )
