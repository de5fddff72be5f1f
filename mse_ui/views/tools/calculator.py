"""The ABC calculator: from a given overfishing limit to each rule's catch limit."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from mse_core import checks
from mse_core.analysis.catch_limits import CatchLimit, catch_limits
from mse_core.errors import InputError
from mse_core.studies.control_rules.options import ATYPICAL
from mse_core.studies.declarations import Option
from mse_core.studies.rules.p_star import BOUNDS, HIGHEST_RATIO, PStarRule, ofl_sigma
from mse_ui.views.canvas import Figure, Panel, grid, option_trace, plain, series
from mse_ui.views.display import Setting
from mse_ui.views.styles import MUTED, tint
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import Scene, Tool, View

MOST_YEARS = 5
RANGES = {"ofl": (1e-6, 1e12), "biomass": (0.0, HIGHEST_RATIO), "cv": BOUNDS["ofl_cv"]}
LABELS = {"ofl": "OFL", "biomass": "B/Bmsy", "cv": "CV"}
NUMBER = re.compile(r"([1-9][0-9]{0,2}(,[0-9]{3})+|[0-9]*)(\.[0-9]+)?")


def read_numbers(key: str, text: str) -> list[float]:
    """A comma with no space after it can only mark thousands, so 22,98 is refused."""
    words = [word for word in re.split(r",?[\s;]+", f"{text} ") if word]
    most = 1 if key == "cv" else MOST_YEARS
    if not 1 <= len(words) <= most or not all(map(NUMBER.fullmatch, words)):
        several = f", or up to {most} with spaces between" if most > 1 else ""
        raise InputError(LABELS[key], text, f"a number with a decimal point if any{several}")
    return [checks.number(LABELS[key], float(w.replace(",", "")), *RANGES[key]) for w in words]


class Given(NamedTuple):
    ofls: list[float]
    ratios: list[float]
    cv: float


def given(scene: Scene) -> Given:
    ofls, ratios, [cv] = (read_numbers(key, scene.display.own[key]) for key in RANGES)
    if len(ratios) not in (1, len(ofls)):
        allowed = f"one value, or one for each OFL ({len(ofls)})"
        raise InputError("B/Bmsy", scene.display.own["biomass"], allowed)
    return Given(ofls, ratios * (len(ofls) // len(ratios)), cv)


def limits(scene: Scene) -> dict[Option, list[CatchLimit]]:
    """A rule that fishes at a share of the limit F needs more than an OFL, and is left out."""
    options = []
    for option in scene.comparison.options:
        options.append(option)
        if scene.display.own["atypical"] and option in ATYPICAL:
            options.append(ATYPICAL[option])
    return {
        option: catch_limits(option.definition, *given(scene))
        for option in options
        if isinstance(option.definition, PStarRule) and option.definition.f_share == 1
    }


def _writer(scene: Scene) -> Callable[[float], str]:
    decimals = max(3 - math.floor(math.log10(min(given(scene).ofls))), 0)
    return lambda weight: f"{weight:,.{decimals}f}"


def table(scene: Scene) -> str:
    ofls, ratios, _ = given(scene)
    weight, several = _writer(scene), len(ofls) > 1
    headings = [Entry(scene.comparison.study.option_noun.capitalize())]
    if several:
        headings += [
            Entry(f"ABC, year {year}", f"OFL {weight(ofl)}, B/Bmsy {ratio:g}")
            for year, (ofl, ratio) in enumerate(zip(ofls, ratios, strict=True), 1)
        ]
        headings.append(Entry("Mean ABC"))
    else:
        headings += [Entry("P*"), Entry("Buffer", "below the OFL"), Entry("ABC")]

    def entries(years: list[CatchLimit]) -> list[Entry]:
        texts = [(f"{y.p_star:.3f}", f"{y.buffer:.1%}", weight(y.abc)) for y in years]
        if not several:
            return list(map(Entry, texts[0]))
        yearly = [Entry(abc, f"P* {chance}, buffer {buffer}") for chance, buffer, abc in texts]
        return [*yearly, Entry(weight(sum(year.abc for year in years) / len(years)))]

    rows = [
        (option if option in scene.comparison.options else option.name, entries(years))
        for option, years in limits(scene).items()
    ]
    return listings_markup(scene, Listing("", headings, rows))


def add_ofl_curve(panel: Panel, ofl: float, cv: float, title: str) -> Callable[[float], float]:
    """The lognormal density whose median is `ofl`. Returns the curve's height at any catch."""
    sigma = ofl_sigma(cv)

    def height(catch: float) -> float:
        return math.exp(-0.5 * (math.log(catch / ofl) / sigma + sigma) ** 2) if catch else 0.0

    catches = np.linspace(0, ofl * min(math.exp(2.5 * sigma), 2.5), 200)
    curve = {"x": series(catches), "y": series([height(each) for each in catches])}
    look = {"line": {"color": MUTED}, "fill": "tozeroy", "fillcolor": tint(MUTED, 0.1)}
    panel.add(curve | look | {"mode": "lines", "hoverinfo": "skip"})
    panel.reference("x", ofl, "Estimated OFL")
    panel.axes(
        {"title": title, "range": [0, float(catches[-1])]},
        {"title": "Likelihood", "range": [0, 1.12], "showticklabels": False, "showgrid": False},
    )
    return height


def figure(scene: Scene) -> Figure:
    ofls, _, cv = given(scene)
    found = {o: years for o, years in limits(scene).items() if o in scene.comparison.options}
    cvs = {o: getattr(o.definition, "ofl_cv", None) or cv for o in found}
    shown = sorted(set(cvs.values())) or [cv]
    titles = [f"Where the true OFL may lie in year 1, at CV {each:g}" for each in shown]
    legend = [option.name for option in found]
    drawn, panels = grid(titles, scene.width, height=150, left=40, legend=legend, narrowest=300)
    for each, panel in zip(shown, panels, strict=True):
        height = add_ofl_curve(panel, ofls[0], each, "Catch, with each rule's ABC marked")
        for option in (option for option in found if cvs[option] == each):
            chance, _, abc = found[option][0]
            text = plain(f"{option.name}: ABC {_writer(scene)(abc)}, P* {chance:.3f}")
            line = {"x": [abc, abc], "y": [-1, height(abc)], "hovertext": text, "hoverinfo": "text"}
            panel.add(option_trace(scene.comparison, option) | line, in_legend=True)
    return drawn


def answer(scene: Scene) -> list[str]:
    (ofl, *later), (ratio, *_), cv = given(scene)
    abcs = {option.name: years[0].abc for option, years in limits(scene).items()}
    if not abcs:
        return ["A rule that fishes at a share of the limit F has no ABC without a projection."]
    weight, ends = (
        _writer(scene),
        (min(abcs, key=abcs.__getitem__), max(abcs, key=abcs.__getitem__)),
    )
    spans = [f"{weight(abcs[name])} under {name}" for name in dict.fromkeys(ends)]
    span = "runs from {} to {}".format(*spans) if spans[1:] else f"is {weight(abcs[ends[0]])}"
    return [
        f"With an OFL of {weight(ofl)}, biomass at {ratio * 100:g}% of its target and a CV of "
        f"{cv:g}, the {'first ' * bool(later)}ABC {span}.",
        "It is in the OFL's own unit.",
    ]


def guide(scene: Scene) -> str:
    return (
        "ABC = OFL × exp(z × √ln(1 + CV²)), where z is the normal quantile of P*; so P* is the "
        "share of the curve to the left of the ABC. A rule with a CV of its own uses that. For "
        "several years, give each OFL, and one B/Bmsy or one for each. Later OFLs depend on what "
        "is caught first, so take them from a projection of the same rule. Rules that fish at a "
        "share of the limit F are left out."
    )


def _field(key: str, default: str) -> Setting:
    return Setting(
        key, LABELS[key], lambda _: default, check=lambda _, t: read_numbers(key, t), look="text"
    )


OLDER_POLICY = "Atypical life history (Alt. 1 only)"
CALCULATOR = Tool(
    View(
        "abc",
        "ABC calculator",
        guide,
        figure=figure,
        above=table,
        answer=answer,
        settings=(
            _field("ofl", "10,000"),
            _field("biomass", "0.8"),
            _field("cv", "1.0"),
            Setting(
                "atypical",
                OLDER_POLICY,
                choices=lambda study: (
                    {"yes": OLDER_POLICY} if ATYPICAL.keys() & study.options else {}
                ),
                look="tick",
            ),
        ),
        simulated=False,
        by_panel=False,
    ),
    lambda study: study.definition_type is PStarRule,
)
