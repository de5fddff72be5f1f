"""Every value of a stock, as users meet it: in a spreadsheet, on the fact sheet, or in --set."""

import re
from typing import Literal, NamedTuple

from mse_core import checks
from mse_core.errors import InputError

HUGE = 1e13
# The ways in which a heading may spell each unit.
UNITS = {
    "metric tons": {"t", "mt", "tonnes", "metrictons", "metrictonnes"},
    "thousands": {"thousands", "thousand", "000s", "000", "1000s", "thousandsoffish"},
    "kg": {"kg"},
    "a year": {"ayear", "peryear", "peryr", "yr", "year", "1yr"},
}


class Field(NamedTuple):
    key: str
    label: str
    path: str  # in a stock file; empty if the value only helps to work out others
    low: float = 0.0
    high: float = HUGE
    unit: str = ""
    aliases: str = ""
    kind: Literal["number", "whole", "text"] = "number"
    choices: tuple[str, ...] = ()

    @property
    def heading(self) -> str:
        return f"{self.key} ({self.unit})" if self.unit else self.key

    @property
    def spellings(self) -> set[str]:
        return {squeezed(name) for name in (self.key, self.label, *self.aliases.split())}

    def check(self, place: str, value: object) -> float | str:
        if self.choices:
            return checks.choice(place, str(value).strip().lower(), self.choices)
        if self.kind == "text":
            return checks.line(place, str(value))
        number = checks.number(place, value, self.low, self.high)
        if self.kind == "whole" and not number.is_integer():
            raise InputError(place, value, "a whole number")
        return int(number) if self.kind == "whole" else number


def squeezed(name: str) -> str:
    return re.sub(r"[\W_]", "", name.lower())


def _process(key: str, label: str, path: str) -> tuple[Field, Field]:
    return (
        Field(f"{key}_sigma", f"{label}: SD of its log", f"variability.{path}.sigma", 0, 2),
        Field(
            f"{key}_rho",
            f"{label}: autocorrelation",
            f"variability.{path}.autocorrelation",
            -0.99,
            0.99,
        ),
    )


AGE = Field("age", "Age", "", 0, 200, aliases="ages", kind="whole")
YEAR = Field("year", "Year", "", 1, 2200, aliases="years yr", kind="whole")
BY_AGE = (
    Field(
        "natural_mortality",
        "Natural mortality",
        "biology.natural_mortality",
        0.001,
        5,
        "a year",
        "m",
    ),
    Field("maturity", "Share mature", "biology.maturity", 0, 1, aliases="mat"),
    Field(
        "catch_weight",
        "Weight in the catch",
        "biology.catch_weight",
        0,
        1e7,
        "kg",
        "weight wt_catch",
    ),
    Field(
        "spawning_weight",
        "Weight at spawning",
        "biology.spawning_weight",
        0,
        1e9,
        "kg",
        "wt_spawn ssb_weight",
    ),
    Field("selectivity", "Selectivity", "fishery.selectivity", 0, 100, aliases="sel"),
    Field("catch_share", "Share of the fish caught", "", aliases="catch_at_age"),
)
BY_YEAR = (
    Field("catch", "Catch", "history.catch", 0, HUGE, "metric tons", "total_catch"),
    Field(
        "spawning_biomass",
        "Spawning biomass",
        "history.spawning_biomass",
        1e-6,
        HUGE,
        "metric tons",
        "ssb",
    ),
    Field("recruits", "Recruits", "history.recruits", 1e-6, HUGE, "thousands", "recruitment r rec"),
    Field(
        "fishing_mortality", "Fishing mortality", "history.fishing_mortality", 0, 10, "a year", "f"
    ),
)
MAIN = (
    Field("name", "Name", "name", kind="text"),
    Field(
        "spr_limit",
        "Overfishing limit: share of spawners per recruit",
        "management.spr_limit",
        0.05,
        0.95,
    ),
    Field(
        "f_limit",
        "Or a fixed limit F, at the most selected age",
        "management.f_limit",
        0.001,
        5,
        "a year",
        "fmsy",
    ),
    Field(
        "target_biomass",
        "Target biomass, Bmsy",
        "management.target_biomass",
        1e-6,
        HUGE,
        "metric tons",
        "bmsy smsy ssbmsy",
    ),
    Field("steepness", "Steepness", "biology.steepness", 0.21, 1, aliases="h"),
    Field(
        "unfished_recruits",
        "Unfished recruits",
        "biology.unfished_recruits",
        1e-6,
        HUGE,
        "thousands",
        "r0",
    ),
    Field("spawning_time", "Share of the year before spawning", "biology.spawning_time", 0, 1),
    Field(
        "assessment_interval",
        "Years between assessments",
        "management.assessment_interval",
        1,
        10,
        kind="whole",
    ),
)
OTHERS = (
    Field(
        "form",
        "Form of the selectivity curve",
        "fishery.form",
        kind="text",
        choices=("logistic", "dome"),
    ),
    Field("peak_age", "First fully selected age, recruits being 1", "fishery.peak_age", 0.5, 100),
    *_process("recruitment", "Recruitment", "recruitment"),
    *_process("mortality", "Natural mortality", "natural_mortality"),
    *_process("selectivity", "Selectivity's slide", "selectivity"),
    Field("catch_sigma", "Catch data: SD of the log", "monitoring.catch_sigma", 0.02, 2),
    Field(
        "catch_sample_size",
        "Catch data: fish aged",
        "monitoring.catch_sample_size",
        1,
        1000,
        kind="whole",
    ),
    Field("survey_sigma", "Survey: SD of the log", "monitoring.survey_sigma", 0.02, 2),
    Field(
        "survey_sample_size",
        "Survey: fish aged",
        "monitoring.survey_sample_size",
        1,
        1000,
        kind="whole",
    ),
    Field(
        "survey_midpoint",
        "Survey: age half selected, recruits being 1",
        "monitoring.survey_midpoint",
        -5,
        100,
    ),
    Field(
        "survey_width", "Survey: width of its curve, in ages", "monitoring.survey_width", 0.1, 20
    ),
    Field("catchability", "Survey: catchability", "monitoring.catchability", 1e-12, 1e3),
    Field(
        "catchability_step", "Survey: SD of its yearly drift", "monitoring.catchability_step", 0, 1
    ),
    Field(
        "stated_f_limit",
        "The assessment's own limit F",
        "provenance.stated_f_limit",
        0,
        20,
        "a year",
    ),
    Field("fleets", "Fleets in the assessment", "provenance.fleets", 1, 100, kind="whole"),
    Field("first_f_age", "First age in the reported F, recruits being 1", "", 1, 100, kind="whole"),
    Field("last_f_age", "Last age in the reported F", "", 1, 100, kind="whole"),
    Field(
        "history",
        "Kind of history",
        "provenance.history",
        kind="text",
        choices=("assessed", "synthetic"),
    ),
    Field("futures", "Name of its random futures", "provenance.futures", kind="text"),
)
# These make a stock with no assessment, together with a name and a steepness.
LIFE_HISTORY = (
    Field("mortality", "Natural mortality", "", 0.03, 3, "a year", "m natural_mortality"),
    Field("growth_rate", "Growth rate, von Bertalanffy's K", "", 0.02, 3, "a year", "k"),
    Field("largest_weight", "Weight of a full-grown fish", "", 0.001, 5000, "kg", "winf"),
    Field("maturity_age", "Age at which half are mature", "", 0.5, 30),
    Field("depletion", "Spawning biomass now, as a share of the unfished", "", 0.02, 0.98),
    Field("fishery_age", "Age at which half are open to the fishery", "", 0.5, 30),
    Field("unfished_biomass", "Unfished spawning biomass", "", 1, 1e9, "metric tons"),
)
SETTINGS = (*MAIN, *OTHERS, *LIFE_HISTORY)
FIELDS = {field.key: field for field in (*BY_AGE, *BY_YEAR, *SETTINGS)}
