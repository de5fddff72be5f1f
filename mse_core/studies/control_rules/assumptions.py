"""A stock's assumptions in words, for the projection, the closed loop and their exports alike."""

import statistics

from mse_core.stocks.fields import SETTABLE
from mse_core.stocks.opening import NONE, setting_of
from mse_core.stocks.stock import Stock

HUGE_YEAR_CLASS = 3  # times the mean of the typical years
NEAR_THE_MEAN = 0.02
# Every export records these, whether or not they were changed.
RECORDED = (
    *("rule", "ofl_cv", "constant_abc", "assessment_interval", "catches_set"),
    *("recruitment", "first_typical_year", "last_typical_year"),
    *("recruits", "recruits_above", "first_recruits", "scale_newest", "rho", "start_sigma"),
    *("target_biomass", "spr_limit", "f_limit"),
    *("rebuild_from", "rebuild_by", "rebuilding_exception"),
)
SHORT_NAMES = {
    "ofl_cv": "OFL CV",
    "constant_abc": "constant ABC",
    "assessment_interval": "years between assessments",
    "catches_set": "catches set",
    "recruits": "recruits",
    "scale_newest": "newest year class times",
    "rho": "rho",
    "target_biomass": "target biomass",
    "f_limit": "limit F",
    "rebuild_by": "rebuilt by",
}


def recorded(stock: Stock) -> dict[str, float | str]:
    """Return its assumptions as `--assume` takes them."""
    return {key: value for key in RECORDED if (value := setting_of(stock, key)) != NONE}


def _text(value: float | str) -> str:
    return value if isinstance(value, str) else f"{value:g}" if value < 3000 else f"{value:,.8g}"


def change_text(key: str, stock: Stock, stored: Stock) -> str:
    """Return, say, "OFL CV 1 (its own: 0.6)", or nothing if it is unchanged."""
    now, own = setting_of(stock, key), setting_of(stored, key)
    name = SHORT_NAMES.get(key, key.replace("_", " "))
    return (
        f"{name} {_text(now)} (its own: {_text(own)})" if SETTABLE[key].path and now != own else ""
    )


def year_class_warnings(stock: Stock) -> list[str]:
    history, scale = stock.history, stock.assumptions.scale_newest
    size = history.recruits[-1] / statistics.mean(history.recruits[history.typical])
    year_class = f"The {history.last_year} year class, assessed at {size:.2g} times the mean,"
    if size * scale >= HUGE_YEAR_CLASS:
        return [
            f"Its first ABCs rest on one huge and uncertain year class, that of "
            f"{history.last_year}, which is {size * scale:.0f} times the mean."
        ]
    if scale != 1 and abs(size * scale - 1) < NEAR_THE_MEAN:
        return [f"{year_class} is set to the mean."]
    return [f"{year_class} is multiplied by {scale:g}."] if scale != 1 else []


def catches_note(stock: Stock) -> str:
    year = stock.history.last_year
    if not (catches := stock.management.catches_set):
        catch = f"{stock.history.catch[-1]:,.0f} metric tons"
        return (
            f"The catch in {year + 1} is assumed to be that of {year}, {catch}, since none is set."
        )
    *earlier, last = (f"{tons:,.0f} metric tons in {year}" for year, tons in catches)
    return f"The catch is set at {', '.join(earlier)}{' and ' * bool(earlier)}{last}."


def recruits_note(stock: Stock) -> str:
    from mse_core.stocks.recruitment import falling_below, years_drawn  # SciPy is slow to import

    assumed = stock.assumptions
    if years := years_drawn(stock):
        text = "Recruits are drawn from those of {} to {}".format(*years)
        if (mean := stock.history.mean_recruits) and assumed.recruits is None:
            text += f", scaled to a mean of {mean:,.0f} thousand"
        text += f", and are fewer below a spawning biomass of {falling_below(stock):,.0f}"
    elif assumed.recruits is not None:
        text = f"Recruits are {assumed.recruits:,.0f} thousand every year, with no variation"
    else:
        text = (
            f"Recruits vary about a Beverton-Holt curve of steepness {stock.biology.steepness:.2f}"
        )
    if assumed.recruits_above:
        threshold, (first, last) = assumed.recruits_above
        text += f". After a biomass of {threshold:,.0f} or more, they are from {first} to {last}"
    if assumed.first_recruits is not None:
        text += (
            f". Those of {stock.history.last_year + 1} are {assumed.first_recruits:,.0f} thousand"
        )
    return f"{text}."


def advice_note(stock: Stock) -> str:
    assumed, years = stock.assumptions, stock.management.assessment_interval
    every = "every year" if years == 1 else f"every {years} years"
    between = ", and the ABC is constant between assessments" * assumed.constant_abc
    return f"It is assessed {every}, with an OFL CV of {assumed.ofl_cv:g}{between}."


def assumption_notes(stock: Stock) -> list[str]:
    assumed, provenance = stock.assumptions, stock.provenance
    notes = [recruits_note(stock)]
    if tons := stock.assumptions.outside_catch:
        notes.append(
            f"Each OFL and ABC includes {tons:,.0f} metric tons that the rule does not govern."
        )
    if share := stock.allocation.discard_share:
        notes.append(f"Catches include dead discards, which are {share:.0%} of them.")
    if assumed.rho:
        notes.append(
            f"The last numbers at age are divided by {1 + assumed.rho:g}, for a Mohn's rho of "
            f"{assumed.rho:g}."
        )
    if not stock.history.last_numbers or "last_numbers" in provenance.estimated:
        notes.append("The numbers at age are estimated here, from the published recruits and F.")
    return notes
