"""Options: a procedure with any changes to its parameters, or a user's own function."""

import uuid
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Self

import numpy as np

from mse_core import checks
from mse_core.bluefin.inputs import Array, fitted_values
from mse_core.bluefin.observations import Observations
from mse_core.bluefin.procedures.all_procedures import PROCEDURE_TYPES
from mse_core.bluefin.procedures.declaration import LEVERS, TAC, ProcedureType, Steps
from mse_core.errors import InputError
from mse_core.studies.declarations import Definition, Family, Option, Parameter


@dataclass(frozen=True)
class OwnFunction:
    """No hash can tell whether a function has changed, so each use has a cache key of its own."""

    call: Callable[[Observations], Any]
    token: str = field(default_factory=lambda: uuid.uuid4().hex)

    def __str__(self) -> str:
        return f"a Python function ({self.token})"


@dataclass(frozen=True)
class Procedure(Definition):
    kind: str
    changes: tuple[
        tuple[str, float], ...
    ] = ()  # any other parameter is as tuned, or at its default
    cycle: int = 2
    function: OwnFunction | None = None

    @classmethod
    def parse(cls, settings: Mapping[str, Any], field: str) -> Self:
        if (own := settings.get("function")) is not None:
            checks.table(field, settings, ["name", "function", "cycle"])
            if not callable(own) and not isinstance(own, OwnFunction):
                raise InputError(f"{field}.function", own, "a function, which only Python can give")
            cycle = checks.whole_number(f"{field}.cycle", settings.get("cycle"), 2, 2, 3)
            return cls("zero", (), cycle, own if isinstance(own, OwnFunction) else OwnFunction(own))
        procedure_type = PROCEDURE_TYPES[
            checks.choice(f"{field}.procedure", settings.get("procedure"), PROCEDURE_TYPES)
        ]
        checks.table(field, settings, ["name", "procedure", "cycle", *procedure_type.parameters])
        changes = tuple(
            (key, checks.number(f"{field}.{key}", settings[key], parameter.low, parameter.high))
            for key, parameter in procedure_type.parameters.items()
            if key in settings
        )
        cycle = checks.whole_number(
            f"{field}.cycle", settings.get("cycle"), procedure_type.cycle, 2, 3
        )
        return cls(procedure_type.id, changes, cycle)

    @property
    def procedure_type(self) -> ProcedureType:
        return PROCEDURE_TYPES[self.kind]

    def settings(self) -> dict[str, Any]:
        own = {"function": self.function} if self.function else {"procedure": self.kind}
        return {**own, "cycle": self.cycle, **dict(self.changes)}

    def values(self, tuning: str) -> dict[str, float]:
        usual = {
            key: parameter.default for key, parameter in self.procedure_type.parameters.items()
        }
        return (
            usual | fitted_values("tuned").get(tuning, {}).get(self.kind, {}) | dict(self.changes)
        )

    def steps(self, seen: Observations, values: Mapping[str, float]) -> list[Steps]:
        """For the East, and for the West."""
        if self.function is None:
            return [self.procedure_type.advise(seen, area, values) for area in range(2)]
        returned = self.function.call(seen)
        try:
            tacs: list[Array] = [np.zeros_like(seen.previous[0]) + each for each in returned]
        except (TypeError, ValueError):
            tacs = []
        if len(tacs) != 2 or not all(
            t.ndim == 1 and (np.isfinite(t) & (t >= 0)).all() for t in tacs
        ):
            allowed = "an East and a West TAC of 0 or more, each one number or one for each future"
            raise InputError(f"what the function returns for {seen.year}", returned, allowed)
        return [{TAC: each} for each in tacs]

    def describe(self) -> str:
        if self.function:
            return f"A Python function, every {self.cycle} years"
        procedure_type = self.procedure_type
        parts = [
            f"{procedure_type.parameters[key].name}: {value:,g}" for key, value in self.changes
        ]
        if self.cycle != procedure_type.cycle:
            parts.append(f"Every {self.cycle} years")
        return ". ".join([f"As {procedure_type.name}", *parts]) if parts else procedure_type.summary

    def outline(self) -> list[tuple[float, float]]:
        return []


def procedure_of(option: Option) -> Procedure:
    assert isinstance(option.definition, Procedure)
    return option.definition


def _levers(start: Procedure) -> list[Parameter]:
    parameters = [
        start.procedure_type.parameters[key]
        for key in LEVERS
        if key in start.procedure_type.parameters
    ]
    return [
        Parameter(k.name, k.low, k.high, 1e-4, log=True)
        if k.low
        else Parameter(k.name, 0, k.high, 1)
        for k in parameters
    ]


def _with_levers(start: Procedure, *values: float) -> Procedure:
    parameters = start.procedure_type.parameters
    # Rounding can put a value a shade beyond its range.
    within = {
        k: min(max(v, parameters[k].low), parameters[k].high)
        for k, v in zip(LEVERS, values, strict=False)
    }
    return Procedure.parse(start.settings() | within, "search")


REBUILT = {"adopted": "reconstructed", "ai": "re-created"}  # the sources do not give these in full
OPTIONS = tuple(
    Option(
        each.id,
        name,
        Procedure(each.id, cycle=each.cycle),
        each.note,
        yardstick=not each.tuned,
        summary=REBUILT.get(each.id, ""),
        gives_way=True,
        tag=tag.removesuffix(")"),
    )
    for each in PROCEDURE_TYPES.values()
    for name, _, tag in [each.name.partition(" (")]
)
FAMILIES = (
    Family(
        "levers",
        "One procedure, retuned",
        "One parameter for the East and one for the West; the rest stay as they are.",
        _levers,
        _with_levers,
    ),
)
