"""The ABC calculator: from a given overfishing limit to each rule's catch limit."""

import math
import re
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from mse_core import checks
from mse_core.analysis.catch_limits import CatchLimit, catch_curve, catch_limits
from mse_core.errors import InputError
from mse_core.stocks.stock import OFL_CVS
from mse_core.studies.control_rules.options import ATYPICAL
from mse_core.studies.declarations import Option
from mse_core.studies.rules.control_rule import HIGHEST_RATIO
from mse_core.studies.rules.p_star import ofl_sigma
from mse_ui.studies.control_rules.rules import rule_of
from mse_ui.views.canvas import Figure, Panel, grid, plain, series
from mse_ui.views.display import Setting, from_json
from mse_ui.views.headline import under_both
from mse_ui.views.markup import render
from mse_ui.views.scene import Scene
from mse_ui.views.styles import MUTED, tint
from mse_ui.views.tools.listing import Entry, Listing, listings_markup
from mse_ui.views.view import View

MOST_CALCULATED_YEARS = 5
RANGES = {"ofl": (1e-6, 1e12), "biomass": (0.0, HIGHEST_RATIO), "cv": OFL_CVS}
LABELS = {"ofl": "OFL", "biomass": "B/Bmsy", "cv": "CV"}


def read_numbers(key: str, text: str) -> list[float]:
    """Read a list in the address, where spaces and a comma before a space separate the years."""
    words = [word for word in re.split(r",?[\s;]+", f"{text} ") if word]
    most = 1 if key == "cv" else MOST_CALCULATED_YEARS
    if not 1 <= len(words) <= most:
        raise InputError(LABELS[key], text, f"up to {most} numbers, with spaces between")
    return [checks.number(LABELS[key], word, *RANGES[key]) for word in words]


class CalculatorInputs(NamedTuple):
    ofls: list[float]
    ratios: list[float]
    cv: float


def read_form(text: str) -> CalculatorInputs:
    """The form has a field for each year's OFL and biomass, so a space separates nothing."""
    typed = checks.table("calculator", from_json("calculator", text), ["years", "cv"])
    years = [
        checks.items("a year", each, 2, 2, "values: the OFL and B/Bmsy")
        for each in checks.items("years", typed.get("years"), 1, MOST_CALCULATED_YEARS, "years")
    ]
    ofls, ratios = (
        [checks.number(LABELS[key], year[place], *RANGES[key]) for year in years]
        for place, key in enumerate(("ofl", "biomass"))
    )
    return CalculatorInputs(ofls, ratios, checks.number("CV", typed.get("cv"), *OFL_CVS))


def given(scene: Scene) -> CalculatorInputs:
    if scene.display.own["calculator"]:
        return read_form(scene.display.own["calculator"])
    ofls, ratios, [cv] = (read_numbers(key, scene.display.own[key]) for key in RANGES)
    if len(ratios) not in (1, len(ofls)):
        allowed = f"one value, or one for each OFL ({len(ofls)})"
        raise InputError("B/Bmsy", scene.display.own["biomass"], allowed)
    return CalculatorInputs(ofls, ratios * (len(ofls) // len(ratios)), cv)


def form(scene: Scene) -> str:
    ofls, ratios, cv = given(scene)
    years = [[f"{ofl:,.10g}", f"{ratio:g}"] for ofl, ratio in zip(ofls, ratios, strict=True)]
    read: Any = {"years": years, "cv": f"{cv:g}"}
    typed = from_json("calculator", scene.display.own["calculator"]) or read
    return render(
        "control_rules/calculator",
        typed_values=typed,
        read=read,
        most=MOST_CALCULATED_YEARS,
    )


def limits(scene: Scene) -> dict[Option, list[CatchLimit]]:
    options, curve = [], catch_curve(scene.comparison)
    for option in dict.fromkeys([*scene.pair[::-1], *scene.comparison.options]):
        options += [option] * (rule_of(option).HAS_CURVE or option in scene.pair)
        if scene.display.own["atypical"] and option in ATYPICAL:
            options.append(ATYPICAL[option])
    return {option: catch_limits(rule_of(option), *given(scene), curve) for option in options}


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
        texts = [
            ("none" if y.p_star is None else f"{y.p_star:.3f}", f"{y.buffer:.1%}", weight(y.abc))
            for y in years
        ]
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
    """Draw the lognormal density whose median is `ofl`, and return its height at any catch."""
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
    found = limits(scene)
    cvs = {o: getattr(o.definition, "ofl_cv", None) or cv for o in scene.drawing_order}
    shown = sorted(set(cvs.values()))
    titles = [f"Where the true OFL may lie in year 1, at CV {each:g}" for each in shown]
    drawn, panels = grid(
        titles, scene.width, height=130, left=40, legend=scene.legend, narrowest=300
    )
    scene.add_legend(panels[0])
    for each, panel in zip(shown, panels, strict=True):
        height = add_ofl_curve(panel, ofls[0], each, "Catch, with each rule's ABC marked")
        for option in (option for option in cvs if cvs[option] == each):
            abc = found[option][0].abc
            text = plain(f"{option.name}: ABC {_writer(scene)(abc)}")
            line = {"x": [abc, abc], "y": [-1, height(abc)], "hovertext": text, "hoverinfo": "text"}
            panel.add(scene.trace(option) | line)
    return drawn


def answer(scene: Scene) -> list[str]:
    (ofl, *later), (ratio, *_), cv = given(scene)
    weight, found = _writer(scene), limits(scene)
    abcs = under_both(scene, [weight(found[option][0].abc) for option in scene.pair])
    return [
        f"The {'first ' * bool(later)}ABC is {abcs}.",
        f"That is for an OFL of {weight(ofl)}, biomass at {ratio * 100:g}% of its target and a CV "
        f"of {cv:g}.",
    ]


def guide(scene: Scene) -> str:
    return (
        "ABC = OFL × exp(z × √ln(1 + CV²)), where z is the normal quantile of P*; so P* is the "
        "share of the curve to the left of the ABC. A rule with a CV of its own uses that. The "
        "ABC is in the OFL's own unit. Later OFLs depend on what is caught first, so take them "
        "from a projection of the same rule. For a rule that fishes at a share of the limit F, the "
        "ABC is approximate: it uses the ages that the chosen stock would have at that limit. A "
        "rebuilding plan is taken to be in force while the stock is below its target."
    )


def _field(key: str, default: str) -> Setting:
    return Setting(
        key, LABELS[key], lambda _: default, check=lambda _, t: read_numbers(key, t), look="hidden"
    )


OLDER_POLICY = "Atypical life history (pre-2020 policy only)"
CALCULATOR = View(
    "abc",
    "ABC calculator",
    guide,
    figure=figure,
    above=table,
    answer=answer,
    settings=(
        Setting("calculator", "Calculator", check=lambda _, t: read_form(t), look="form"),
        _field("ofl", "10,000"),
        _field("biomass", "0.8"),
        _field("cv", "1.0"),
        Setting(
            "atypical",
            OLDER_POLICY,
            choices=lambda study: {"yes": OLDER_POLICY} if ATYPICAL.keys() & study.options else {},
            look="tick",
        ),
    ),
    simulated=False,
    form=form,
    by_panel=False,
    uses_factors=False,
)
