"""The retrospective plot of one future, beside the truth that no real assessment sees."""

from mse_core import STUDIES, Comparison
from mse_core.studies.control_rules.stresses import RAMP_YEARS
from mse_ui.studies.control_rules.rules import rule_of
from mse_ui.views.canvas import Figure, grid, series
from mse_ui.views.styles import COLOURS, INK

STUDY = STUDIES["control-rules"]
SHOWN_YEARS = 25


def retrospective_figure(stock: str, stress: str, replicate: int, width: int) -> Figure:
    """Of the first assessment after the stress has reached its full size."""
    from mse_core.loop.successive_fits import peels_of
    from mse_core.studies.control_rules.simulation import loop_rule, set_up

    factors = {"stock": stock, "stress": stress, "retrospective": "measured"}
    comparison = Comparison(STUDY.id, factors=factors)
    (scenario,) = comparison.scenarios
    model, futures = set_up(STUDY, scenario, comparison.seed, range(replicate, replicate + 1))
    assessment = RAMP_YEARS // model.schedule.interval + 1
    found = peels_of(
        model, loop_rule(scenario, model, rule_of(comparison.baseline)), futures, assessment
    )

    names = ["Truth", "Full fit", "Peels"]
    title = f"Spawning biomass (metric tons), with a Mohn's rho of {found.mohn_rho:.2f}"
    drawn, [panel] = grid([title], width, height=260, legend=names)
    skipped = max(len(found.biomass) - SHOWN_YEARS, 0)
    first = STUDY.timeline(scenario).first_year - len(model.history.fishing_mortality) + skipped
    line = {"x0": first, "mode": "lines", "hovertemplate": "%{x}: %{y:,.3r}"}
    for peel, fit in enumerate(found.fits):
        look = {"color": COLOURS[1], "width": 1} if peel else {"color": COLOURS[6], "width": 2}
        trace = line | {"name": names[1 + bool(peel)], "line": look}
        panel.add(trace | {"y": series(fit[skipped:])}, peel < 2)
        end = {"x0": first + len(fit) - skipped - 1, "y": series(fit[-1:]), "mode": "markers"}
        panel.add(trace | end | {"marker": {"color": look["color"], "size": 7}})
    truth = {
        "name": names[0],
        "y": series(found.biomass[skipped:]),
        "line": {"color": INK, "width": 3},
    }
    panel.add(line | truth, True)
    panel.axes({"title": "Year", "tickformat": "d"}, {"rangemode": "tozero"})
    return drawn
