"""Numbers as people read them: in their unit, with no more digits than their error supports."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from mse_core.analysis.estimates import Estimate
from mse_core.studies.declarations import Metric, Unit
from mse_core.units import PER_METRIC_TON

MOST_FIGURES = 4
WHOLE_FROM = 0.1  # percentages are whole if any of those shown together is this large
NO_VALUE = "n/a"
MINUS = "\N{MINUS SIGN}"


class Scale(NamedTuple):
    factor: float  # from the model's unit
    label: str  # for a heading or an axis
    suffix: str = ""  # after each number
    most_decimals: int = 3
    is_year: bool = False  # of the calendar, which is whole and has no thousands mark
    typed: str = ""  # after a number in this unit, it makes text that `read_number` understands

    def decimals(self, estimates: Iterable[Estimate]) -> int:
        """Down to the first digit of the largest standard error. Negative rounds to tens."""
        estimates = [each for each in estimates if math.isfinite(each.value)]
        decimals = self.most_decimals if any(each.value for each in estimates) else 0
        for each in estimates:
            for size, figures in ((each.se, 1), (abs(each.value), MOST_FIGURES)):
                if size > 0:
                    decimals = min(decimals, figures - 1 - _magnitude(size * self.factor))
        if self.suffix == "%" and any(abs(each.value) >= WHOLE_FROM for each in estimates):
            decimals = 0
        # A percentage is never rounded to tens.
        return max(decimals, 0) if self.label.startswith("%") else decimals

    def text(self, value: float, decimals: int, signed: bool = False) -> str:
        if not math.isfinite(value):
            return NO_VALUE
        if self.is_year:
            return f"{math.ceil(value)}"
        shown = value * self.factor
        if shown == 0 and self.suffix:
            return f"0{self.suffix}"
        if shown and round(shown, decimals) == 0 and decimals < self.most_decimals:
            # Small is not nothing: keep its first digit.
            decimals = min(-_magnitude(abs(shown)), self.most_decimals)
        rounded, step = round(shown, decimals), 10.0**-decimals
        sign = MINUS if shown < 0 else "+" if signed and shown > 0 else ""
        digits = f",.{max(decimals, 0)}f"
        if shown and rounded == 0:
            return "about 0" if sign else f"under {step:{digits}}{self.suffix}"
        if self.suffix == "%" and shown < rounded == 100:
            return f"{sign}over {100 - step:{digits}}%"
        return f"{sign}{abs(rounded):{digits}}{self.suffix}"

    def rounded(self, value: float, decimals: int) -> float:
        """Return what `text` shows, in the model's unit."""
        if self.is_year and math.isfinite(value):
            return math.ceil(value)
        shown = round(value * self.factor, decimals)
        return (shown or round(value * self.factor, self.most_decimals)) / self.factor

    def one(self, estimate: Estimate, signed: bool = False) -> str:
        return self.text(estimate.value, self.decimals([estimate]), signed)

    def error(self, estimate: Estimate) -> str:
        if self.is_year:
            return SCALES["years"].error(estimate)
        if not estimate.se > 0:
            return self.text(estimate.se, 0)
        decimals = min(1 - _magnitude(estimate.se * self.factor), self.most_decimals + 1)
        return self.text(estimate.se, decimals)

    def with_unit(self, text: str) -> str:
        return text if self.suffix else f"{text} {self.label.removeprefix('% ')}".strip()

    def titled(self, name: str) -> str:
        return f"{name} ({unit})" if (unit := self.under(name)) else name

    def under(self, name: str) -> str:
        """Return the unit to print with this name, without repeating it: Trips, thousands."""
        unit = self.label.replace(f" {name.lower()}", "s")
        if name.endswith(" a trip"):
            unit = unit.removesuffix(" a trip")
        elif name.startswith("Fish "):
            unit = unit.removeprefix("fish ")
        return "" if unit == name.lower() else unit


WEIGHTS = {
    "t": Scale(1.0, "metric tons", most_decimals=2),
    "mlb": Scale(PER_METRIC_TON["mlb"], "million lb", typed=" million lb"),
    "lb": Scale(1e6 * PER_METRIC_TON["mlb"], "pounds", most_decimals=0),  # for anglers' own figures
}
PERCENT = Scale(100.0, "%", "%", most_decimals=1, typed="%")
CHANCE = PERCENT._replace(most_decimals=0)
POINTS = Scale(100.0, "% points", most_decimals=1)
SCALES: dict[Unit, Scale] = {
    "share": PERCENT,
    "ratio": Scale(1.0, "", most_decimals=2),
    "relative": PERCENT,
    "fish": Scale(1e-3, "thousand fish", typed=" thousand"),
    "trips": Scale(1e-3, "thousand trips", typed=" thousand"),
    "jobs": Scale(1.0, "jobs", most_decimals=1),
    "dollars": Scale(1e-6, "million dollars", typed=" million"),
    "years": Scale(1.0, "years", most_decimals=1),
    "year": Scale(1.0, "", most_decimals=0, is_year=True),
    "inches": Scale(1.0, "inches", most_decimals=2),
    "fish a trip": Scale(1.0, "fish a trip"),
    "dollars a trip": Scale(1.0, "dollars a trip", most_decimals=2),
}


def scale_of(measured: Metric | Unit, weights: str = "t", difference: bool = False) -> Scale:
    unit = measured.unit if isinstance(measured, Metric) else measured
    is_mean = isinstance(measured, Metric) and measured.statistic == "mean"
    if unit == "share" and is_mean and not difference:
        return CHANCE
    if unit == "ratio" and difference:
        return SCALES[unit]._replace(most_decimals=3)
    if unit == "weight":
        return WEIGHTS[weights]
    if unit == "year" and difference:
        return SCALES["years"]
    return POINTS if unit in ("share", "relative") and difference else SCALES[unit]


def _magnitude(size: float) -> int:
    return math.floor(math.log10(size))


def points_text(difference: float, signed: bool = False) -> str:
    """Return a difference between shares, such as "1 point" or "+3 points"."""
    text = POINTS._replace(most_decimals=0).text(difference, 0, signed)
    return f"{text} point" if text.lstrip(f"+{MINUS}") == "1" else f"{text} points"


def span_text(first: int, last: int) -> str:
    """Return, say, "2026–27"."""
    end = str(last)[-2:] if first // 100 == last // 100 else last
    return str(first) if first == last else f"{first}–{end}"
