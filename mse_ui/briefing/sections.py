"""What goes into a briefing: the pinned views or, without any, the comparison at a glance."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from mse_core.analysis.groups import groups
from mse_core.studies.results import Results
from mse_ui.address import Address, has_changed, parameters
from mse_ui.address.pinning import opened
from mse_ui.text.sentences import listed
from mse_ui.views.canvas import Figure
from mse_ui.views.catalogue import presentation_of
from mse_ui.views.scene import Scene

USUAL_VIEWS = ("table", "trade-offs", "over-time")
FIGURE_WIDTH = 860  # pixels; on a page of letter paper, type is then about 8 points
TALLEST = 1000

ResultsOf = Callable[[Address], Results]


@dataclass(frozen=True)
class Section:
    address: Address
    results: Results
    note: str = ""  # the user's heading
    warning: str = ""

    @cached_property
    def scene(self) -> Scene:
        comparison, display, _ = self.address
        return Scene(self.results, display, FIGURE_WIDTH, printed=True, asked=comparison)

    @cached_property
    def figures(self) -> list[Figure]:
        """A figure too tall for a page is cut into several, each with some of its panels."""
        view = self.address.view
        whole = view.figure(self.scene)
        if whole is None or whole["layout"]["height"] <= TALLEST or not view.by_panel:
            return [whole] if whole else []
        count = len(self.scene.groups)
        step = max(math.floor(count * TALLEST / whole["layout"]["height"]), 1)
        step -= step % 2 * (step > 1)  # panels often sit two abreast
        parts = (replace(self.scene, panels=range(i, i + step)) for i in range(0, count, step))
        return list(filter(None, map(view.figure, parts)))


def usual_title(address: Address) -> str:
    comparison = address.comparison
    focus, study = address.display.focused(comparison), comparison.study
    stocks = [study.column("stock").label(each) for each in comparison.factors.get("stock", ())]
    pair = " against ".join(dict.fromkeys((focus.name, comparison.baseline.name)))
    return f"{listed(stocks) if stocks else study.title}: {pair}"


def sections_of(address: Address, results_of: ResultsOf) -> list[Section]:
    if address.pins:
        pinned = [(opened(address, pin), pin) for pin in address.pins]
        shown = [
            (a, pin.note, has_changed(a.comparison, parameters(pin.address))) for a, pin in pinned
        ]
    else:
        weighed = ["priorities"] if address.display.own.get("priorities") else []
        own = presentation_of(address.comparison.study).briefed(address.comparison)
        views = dict.fromkeys([*USUAL_VIEWS, *own, *weighed, address.display.view])
        display = replace(address.display, x=_telling_risk(address, results_of))
        shown = [(address._replace(display=replace(display, view=v)), "", "") for v in views]
    return [Section(each, results_of(each), *texts) for each, *texts in shown]


def _telling_risk(address: Address, results_of: ResultsOf) -> str:
    """Options may all tie on the usual risk, as when a stock starts overfished."""
    study, chosen = address.comparison.study, address.display.x
    if chosen != study.risks[-1] or address.display.view == "trade-offs":
        return chosen
    table = address._replace(display=replace(address.display, view="table"))
    found = groups(results_of(table), whole=True)

    def varies(risk: str) -> bool:
        scores = (group.estimates(study.metric(risk)).values() for group in found)
        return any(len({each.value for each in estimates}) > 1 for estimates in scores)

    leading = study.leading_risks(address.comparison.scenarios)
    return next(filter(varies, reversed(study.risks) if chosen in leading else leading), chosen)
