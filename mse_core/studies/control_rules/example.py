"""One future of the opening stock under its rule in force and a cautious one, for the tour."""

from typing import Any

from mse_core.loop.running import simulate
from mse_core.stocks.bundled import RECENT_STOCKS
from mse_core.studies.control_rules.options import BOLD, CAUTIOUS, EXAMPLE_FUTURE
from mse_core.studies.control_rules.simulation import loop_rule, set_up
from mse_core.studies.declarations import USUAL, Study
from mse_core.studies.rules import ControlRule


def one_future(study: Study) -> dict[str, Any]:
    """Metric tons by year, or by assessment for `believed`, under keys such as "alt4 catch"."""
    scenario = {each.id: USUAL if each.follows_stock else each.default[0] for each in study.factors}
    scenario["stock"] = RECENT_STOCKS[0]
    model, futures = set_up(study, scenario, 1, range(EXAMPLE_FUTURE - 1, EXAMPLE_FUTURE))
    found: dict[str, Any] = {}
    for option in (CAUTIOUS, BOLD):
        assert isinstance(option.definition, ControlRule)
        rule = loop_rule(scenario, model, option.definition)
        [outcome] = simulate(model, [rule], futures)
        series = {
            "biomass": outcome.spawning_biomass,
            "believed": outcome.estimated_biomass,
            "ofl": outcome.ofl,
            "catch": outcome.catch.sum(axis=2),
        }
        found |= {f"{option.id} {name}": each[0].round().tolist() for name, each in series.items()}
    return found
