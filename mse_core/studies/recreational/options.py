"""Options: a built-in set of regulations, with any changes to it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np

from mse_core import checks
from mse_core.errors import InputError, one_of
from mse_core.recreational import approaches
from mse_core.recreational.approaches import Response
from mse_core.recreational.inputs import HALF_MONTHS, STATES, read_inputs
from mse_core.recreational.regulations import Coast, StateRules, amend, built_in, corrections
from mse_core.studies.declarations import Definition, Option

LATEST_RULES = "rules_2024"


@dataclass(frozen=True)
class Regulations(Definition):
    start_from: str
    coast: Coast
    response: Response | None = None  # without one, the rules never change

    @classmethod
    def parse(cls, settings: Mapping[str, Any], field: str) -> Self:
        keys = ["name", "start_from", "states", *approaches.KEYS]
        for key in settings.keys() - keys:
            raise InputError(f"a key of {field}", key, one_of(keys))
        starts = [*read_inputs("regulations"), *approaches.APPROACHES]
        start = checks.choice(f"{field}.start_from", settings.get("start_from", "alt1"), starts)
        if start in approaches.APPROACHES:
            start, settings = LATEST_RULES, {"adjust": start, **settings}
        coast = amend(built_in(start), settings.get("states", {}), f"{field}.states")
        return cls(start, coast, approaches.read_response(field, settings))

    @property
    def by_state(self) -> dict[str, StateRules]:
        return dict(zip(STATES, self.coast, strict=True))

    def changed(self) -> dict[str, StateRules]:
        pairs = zip(self.by_state.items(), built_in(self.start_from), strict=True)
        return {state: rules for (state, rules), original in pairs if rules != original}

    def settings(self) -> dict[str, Any]:
        states = {
            state: [season.settings() for season in rules.seasons]
            for state, rules in self.changed().items()
        }
        response = self.response.settings() if self.response else {}
        return {"start_from": self.start_from, **response, **({"states": states} if states else {})}

    def inputs(self) -> dict[str, Any]:
        corrected = corrections(self.start_from)
        return self.settings() | ({"corrected": corrected} if corrected else {})

    def describe(self) -> str:
        return self._describe_start() + (f"; {self.response.describe()}" if self.response else "")

    def _describe_start(self) -> str:
        start, changes = read_inputs("regulations")[self.start_from], dict[str, list[str]]()
        for state, rules in self.changed().items():
            changes.setdefault(rules.describe(), []).append(state)
        if not changes:
            return str(start["summary"])
        listed = ". ".join(f"{', '.join(states)}: {text}" for text, states in changes.items())
        return f"{start['name']}, except in {listed}"

    def outline(self) -> list[tuple[float, float]]:
        """The share of the states that are open, through the year."""
        shares = np.mean([rules.open_share() for rules in self.coast], axis=0)
        return [
            ((index + end) / HALF_MONTHS, float(share))
            for index, share in enumerate(shares)
            for end in (0, 1)
        ]


def regulations_of(option: Option) -> Regulations:
    assert isinstance(option.definition, Regulations)
    return option.definition


OPTIONS = tuple(
    Option(
        option_id,
        table["name"],
        Regulations(option_id, built_in(option_id)),
        table["note"],
        summary=table["brief"],
        gives_way=option_id in ("alt1", "alt2"),
    )
    for option_id, table in read_inputs("regulations").items()
)
RESPONSIVE = tuple(
    Option(
        approach,
        name,
        Regulations(LATEST_RULES, built_in(LATEST_RULES), Response(approach)),
        note,
        summary=brief,
    )
    for approach, name, brief, note in (
        (
            "percent_change",
            "Percent Change",
            "reset every two years",
            "The Council's approach for 2023 to 2025. Paybacks are left out.",
        ),
        (
            "to_limit",
            "Meet the limit",
            "reset every two years",
            "Expected harvest is brought to its limit, however large the change.",
        ),
    )
)
