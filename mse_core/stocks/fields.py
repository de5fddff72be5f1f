"""Every value of a stock, as users meet it: in a spreadsheet, on the fact sheet, or in --set."""

import re
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from mse_core import checks
from mse_core.errors import InputError
from mse_core.stocks import written
from mse_core.stocks.stock import MOST_AGES, OFL_CVS, RULE_IDS, TONS

HUGE = 1e13
MOST_SPAWN = 1e30  # for spawning biomass, which may be a number of eggs
HIGHEST_F = 20
FLAT_STEEPNESS = 0.985
OWN_UNIT = "spawning output"  # heads a column whose unit is the stock's `ssb_unit`

FLAG = ("yes", "no")
CURVE_KEYS = {"steepness", "unfished_recruits"}
# How each value that is more than a number is read, and written again.
WRITTEN: dict[str, tuple[Callable[[str, object], Any], Callable[[Any], str]]] = {
    "catches_set": (written.read_catches, written.catches_text),
    "future_recruits": (written.read_recruits, written.recruits_text),
    "recruits_above": (written.read_recruits_above, written.recruits_above_text),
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

    def for_ssb_unit(self, ssb_unit: str) -> "Field":
        """Return the field with a unit that is true of a stock whose spawning biomass has this."""
        if ssb_unit == TONS or self.high != MOST_SPAWN:
            return self
        return self._replace(unit=OWN_UNIT if self.unit == TONS else f"{OWN_UNIT} per thousand")

    @property
    def spellings(self) -> set[str]:
        return {squeezed(name) for name in (self.key, self.label, *self.aliases.split())}

    def plain(self, value: Any) -> Any:
        """Return a stock's value as one cell of a spreadsheet."""
        if self.choices == FLAG:
            return FLAG[not value]
        return WRITTEN[self.key][1](value) if self.key in WRITTEN else value

    def check(self, place: str, value: object) -> float | str:
        if self.choices == FLAG:
            return self.plain(checks.flag(place, value))
        if self.choices:
            return checks.choice(place, str(value).strip().lower(), self.choices)
        if self.key in WRITTEN:
            return self.plain(WRITTEN[self.key][0](place, value))
        if self.key == "biology_years" and isinstance(value, tuple | list):
            value = "-".join(map(str, value))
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


AGE = Field("age", "Age", "", 0, 200, aliases="ages age_class age_group", kind="whole")
YEAR = Field("year", "Year", "", 1, 2200, aliases="years yr fishing_year", kind="whole")
BY_AGE = (
    Field(
        "natural_mortality",
        "Natural mortality",
        "biology.natural_mortality",
        0.001,
        5,
        "a year",
        "m nat_mort maa m_at_age",
    ),
    Field(
        "maturity",
        "Share mature",
        "biology.maturity",
        0,
        1,
        aliases="mat mature proportion_mature prop_mature maturity_at_age",
    ),
    Field(
        "catch_weight",
        "Weight in the catch",
        "biology.catch_weight",
        0,
        1e7,
        "kg",
        "weight wt_catch catch_wt catch_weights mean_weight weight_at_age waa waa_catch",
    ),
    Field(
        "spawning_weight",
        "Weight at spawning",
        "biology.spawning_weight",
        0,
        MOST_SPAWN,
        "kg",
        "wt_spawn ssb_weight ssb_wt stock_weight stock_weights waa_ssb",
    ),
    Field(
        "selectivity",
        "Selectivity",
        "fishery.selectivity",
        0,
        100,
        aliases="sel selex fishery_selectivity partial_recruitment",
    ),
    Field(
        "last_numbers",
        "Numbers on 1 January of the last year",
        "history.last_numbers",
        0,
        HUGE,
        "thousands",
        "numbers numbers_at_age last_numbers_at_age naa n abundance terminal_numbers",
    ),
    Field(
        "last_mortality",
        "Total mortality in the last year",
        "history.last_mortality",
        0.001,
        50,
        "a year",
        "z",
    ),
    Field(
        "next_numbers",
        "The file's numbers in the year after",
        "provenance.answers.next_numbers",
        unit="thousands",
    ),
    Field("catch_share", "Share of the fish caught", "", aliases="catch_at_age"),
)
BY_YEAR = (
    Field(
        "catch",
        "Catch",
        "history.catch",
        0,
        HUGE,
        "metric tons",
        "total_catch catches total_catches yield removals total_removals dead_catch",
    ),
    Field(
        "spawning_biomass",
        "Spawning biomass",
        "history.spawning_biomass",
        1e-6,
        MOST_SPAWN,
        "metric tons",
        "ssb sb spawning_stock_biomass spawning_stock spawners spawn_bio spawning_output",
    ),
    Field(
        "recruits",
        "Recruits",
        "history.recruits",
        1e-6,
        HUGE,
        "thousands",
        "recruitment r rec recr recruit",
    ),
    Field(
        "fishing_mortality",
        "Fishing mortality",
        "history.fishing_mortality",
        0,
        HIGHEST_F,
        "a year",
        "f fbar ffull full_f f_apical apical_f f_report f_mult mean_f average_f fully_selected_f",
    ),
)
MAIN = (
    Field("name", "Name", "name", kind="text"),
    Field(
        "spr_limit",
        "Limit F: share of spawners per recruit that it leaves",
        "management.spr_limit",
        0.05,
        0.95,
    ),
    Field(
        "f_limit",
        "Or a fixed limit F, at the most selected age",
        "management.f_limit",
        0.001,
        HIGHEST_F,
        "a year",
        "fmsy fmsy_proxy",
    ),
    Field(
        "target_biomass",
        "Target biomass, Bmsy",
        "management.target_biomass",
        1e-6,
        MOST_SPAWN,
        "metric tons",
        "bmsy smsy ssbmsy bmsy_proxy ssbmsy_proxy",
    ),
    *(
        Field(key, f"{end} year of typical recruits", f"history.{key}", 1, 2200, kind="whole")
        for end, key in (("First", "first_typical_year"), ("Last", "last_typical_year"))
    ),
    Field(
        "mean_recruits",
        "Their mean, if not that of those years",
        "history.mean_recruits",
        1e-6,
        HUGE,
        "thousands",
    ),
    Field(
        "catches_set",
        "Catches already set, as year=metric tons",
        "management.catches_set",
        kind="text",
    ),
    Field(
        "rebuild_by",
        "Year to be rebuilt by, if it has a plan",
        "management.rebuild_by",
        1,
        2300,
        kind="whole",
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
ASSUMPTIONS = (
    Field("rule", "Rule in force", "assumptions.rule", kind="text", choices=RULE_IDS),
    Field("ofl_cv", "OFL CV", "assumptions.ofl_cv", *OFL_CVS),
    Field("constant_abc", "Constant ABC", "assumptions.constant_abc", kind="text", choices=FLAG),
    Field("scale_newest", "Newest year class, times", "assumptions.scale_newest", 0, 10),
    Field("rho", "Retrospective adjustment, Mohn's rho", "assumptions.rho", -0.9, 10),
    Field(
        "recruitment",
        "Recruitment",
        "assumptions.recruitment",
        kind="text",
        choices=("typical_years", "curve"),
    ),
    # As a setting it is also called `recruits`, which by year is the history's.
    Field(
        "future_recruits",
        "Recruits: years to draw from, or thousands",
        "assumptions.recruits",
        aliases="recruits",
        kind="text",
    ),
    Field(
        "recruits_above",
        "Recruits after a high biomass, as tons=first-last",
        "assumptions.recruits_above",
        kind="text",
    ),
    Field(
        "first_recruits",
        "Recruits in the first year",
        "assumptions.first_recruits",
        unit="thousands",
    ),
    Field(
        "outside_catch",
        "Catch added to the OFL and every ABC",
        "assumptions.outside_catch",
        0,
        HUGE,
        TONS,
    ),
    Field(
        "rebuild_from",
        "First year of its rebuilding plan",
        "assumptions.rebuild_from",
        1,
        2300,
        kind="whole",
    ),
    Field(
        "rebuilding_exception",
        "The plan's ABC may be the higher",
        "assumptions.rebuilding_exception",
        kind="text",
        choices=FLAG,
    ),
)


def _sector(prefix: str, name: str) -> tuple[Field, ...]:
    return tuple(
        Field(prefix + key, f"{name} {label}", f"allocation.{prefix}{key}", 0, high, unit)
        for key, label, high, unit in (
            ("buffer", "buffer, as a share of the ACL", 1, ""),
            ("discard_share", "dead discards, as a share of the ACT", 1, ""),
            ("discards", "dead discards, if not that share", HUGE, TONS),
        )
    )


ALLOCATION = (
    Field("deduction", "Taken off the ABC first", "allocation.deduction", 0, HUGE, TONS),
    Field("commercial_share", "Commercial share", "allocation.commercial_share", 0, 1),
    *_sector("commercial_", "Commercial"),
    *_sector("recreational_", "Recreational"),
    *_sector("", "With no sectors:"),
    Field(
        "states", "States' formula", "allocation.states", kind="text", choices=("summer_flounder",)
    ),
    Field("price", "Price, in dollars a pound", "allocation.price", 0, 1000),
)
OTHERS = (
    Field("council", "Council", "provenance.council", kind="text"),
    Field(
        "form",
        "Form of the selectivity curve",
        "fishery.form",
        kind="text",
        choices=("logistic", "dome"),
    ),
    Field("peak_age", "First fully selected age, recruits being 1", "fishery.peak_age", 0.5, 100),
    Field(
        "practice",
        "Its usual practice: ssc or report",
        "management.practice",
        kind="text",
        choices=("report", "ssc"),
    ),
    Field(
        "start_sigma", "The last assessment's error: SD of its log", "monitoring.start_sigma", 0, 1
    ),
    Field("ssb_sigma", "Or the SD of the log of its last spawning biomass", "", 0, 1.5),
    Field("ssb_unit", "Unit of spawning biomass", "biology.ssb_unit", kind="text"),
    Field("model_ages", "Ages simulated", "biology.model_ages", 3, MOST_AGES, kind="whole"),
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
    Field("stated_ofl", "The file's first OFL", "provenance.answers.first_ofl", unit=TONS),
    Field(
        "stated_spr", "The file's spawners per recruit at its limit", "provenance.answers.spr", 0, 1
    ),
    Field("stated_catch", "The file's long-run catch there", "provenance.answers.catch", unit=TONS),
    *(
        Field(
            f"stated_{key}", f"The file's {label}", f"provenance.answers.{key}", 0, MOST_SPAWN, TONS
        )
        for key, label in (
            ("biomass", "long-run biomass there"),
            ("unfished_biomass", "unfished biomass"),
        )
    ),
    Field(
        "biology_years",
        "Years of biology, such as 2020-2024",
        "provenance.biology_years",
        kind="text",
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
# A table by age gives this in its first column.
FIRST_AGE = Field("first_age", "Age of recruits", "biology.first_age", 0, 30, kind="whole")
SETTINGS = (*MAIN, *ASSUMPTIONS, *ALLOCATION, *OTHERS, *LIFE_HISTORY, FIRST_AGE)
FIELDS = {field.key: field for field in (*BY_AGE, *BY_YEAR, *SETTINGS)}
# By the keys that --set and --assume take.
SETTABLE = {field.key.removeprefix("future_"): field for field in SETTINGS}
