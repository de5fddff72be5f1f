"""A study as the manual of the first release showed one."""

from dataclasses import dataclass

import numpy as np

from mse_core import checks
from mse_core.streams import Streams
from mse_core.studies.declarations import Definition, Factor, Metric, Option, Series, Study
from mse_core.studies.records import make_records
from mse_core.studies.status import BIOMASS_RATIO, F_RATIO


@dataclass(frozen=True)
class Harvest(Definition):
    rate: float

    @classmethod
    def parse(cls, settings, field):
        checks.table(field, settings, ["rate"])
        return cls(checks.number(f"{field}.rate", settings.get("rate"), 0, 0.9))

    def settings(self):
        return {"rate": self.rate}

    def describe(self):
        return f"{self.rate:.0%} of the stock is caught each year"

    def outline(self):
        return [(0, self.rate), (1, self.rate)]


class Surplus(Study):
    id, title, question = "surplus", "Surplus production", "What share should be caught?"
    source, caveat, version = "Schaefer (1954)", "The stock is imaginary.", 1
    factors = (Factor("growth", "Growth", "Its rate, r.", {"0.4": "Growth 0.4"}, ("0.4",)),)
    options = tuple(Option(f"h{n}", f"Harvest {n}%", Harvest(n / 100)) for n in (10, 20, 35))
    definition_type, featured_option = Harvest, "h20"
    option_noun, option_help = "rule", "Each takes a fixed share."
    metrics = (
        Metric(
            "mean_catch", "Mean catch", "Over all years.", "weight", "higher", "median", "Reward"
        ),
        Metric(
            "p_low", "Low stock", "Ever below half its target.", "share", "lower", "mean", "Risk"
        ),
    )
    reward, risks = "mean_catch", ("p_low",)
    series = (BIOMASS_RATIO, Series("catch", "Catch", "weight"), F_RATIO)
    series_help, status = "The target is half the unfished stock.", ("ssb_ratio", "f_ratio")
    years, replicates, block_size, seconds_per_replicate = 60, 200, 100, 1e-5

    def simulate(self, scenario, definitions, seed, replicates):
        growth = float(scenario["growth"])
        luck = Streams(seed, self.world(scenario), replicates).normal("growth", self.years)
        return [self.project(growth, each.rate, np.exp(0.1 * luck)) for each in definitions]

    def project(self, growth, rate, luck):
        stock = np.full(luck.shape, 500.0)  # the unfished stock is 1,000 tons
        for year in range(1, self.years):
            last = stock[:, year - 1]
            stock[:, year] = last * (1 + growth * (1 - last / 1000) - rate) * luck[:, year]
        scores = {"mean_catch": rate * stock.mean(axis=1), "p_low": (stock < 250).any(axis=1)}
        f_ratio = np.full(luck.shape, rate / (growth / 2))
        series = {"ssb_ratio": stock / 500, "catch": rate * stock, "f_ratio": f_ratio}
        return make_records(self, scores, series)
