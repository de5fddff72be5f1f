"""Training the networks of the `ai` procedure, on futures that no procedure is scored on."""

import itertools
from typing import Any

import numpy as np

from mse_core.bluefin.inputs import (
    AREAS,
    BIOLOGY,
    FIRST_MANAGED,
    FIRST_YEAR,
    RECRUITMENT,
    SCALE,
    YEARS,
    Array,
)
from mse_core.bluefin.managed_years import draw_futures, project
from mse_core.bluefin.observations import observations_in
from mse_core.bluefin.operating_model import operating_model
from mse_core.bluefin.procedures.ai import features
from mse_core.errors import ProductError
from mse_core.streams import Streams

HARVEST_RATES = ((0.015, 0.04, 0.08), (0.01, 0.03, 0.06))  # low to high, East and West
FUTURES = 192  # with 24 models and 9 pairs of rates, the specification's 41,472 projections
TESTED_SHARE = 0.05
KEPT_SHARE = 0.9
LAYERS = (24, 24)


def examples(futures: int = FUTURES) -> tuple[Array, Array]:
    """The inputs, and the log biomass in each area, in one year of each projection."""
    inputs, outputs = [], []
    for *model, rates in itertools.product(
        RECRUITMENT, BIOLOGY, SCALE, itertools.product(*HARVEST_RATES)
    ):
        # No comparison has a world of this name, whatever its seed.
        streams = Streams(0, f"training/{model}/{rates}", range(futures))
        decide = lambda seen, biomass, rates=rates: biomass * rates  # noqa: E731
        out = project(operating_model(*model), draw_futures(streams), decide, cycle=1)
        years = FIRST_MANAGED + (streams.uniform("year") * YEARS).astype(int)
        for year in np.unique(years).tolist():
            chosen = years == year
            inputs.append(
                features(
                    observations_in(year, out.observed[chosen], out.catch[chosen], out.tacs[chosen])
                )
            )
            outputs.append(np.log(out.area_biomass[chosen, year - FIRST_YEAR]))
    return np.concatenate(inputs), np.concatenate(outputs)


def train(futures: int = FUTURES, epochs: int = 500) -> dict[str, Any]:
    try:
        from sklearn.neural_network import MLPRegressor
    except ImportError:
        raise ProductError("Training needs scikit-learn, which the dev extra installs.") from None
    inputs, outputs = examples(futures)
    centre, spread = inputs.mean(axis=0), inputs.std(axis=0)
    inputs, tested = (
        (inputs - centre) / spread,
        np.random.default_rng(0).random(len(inputs)) < TESTED_SHARE,
    )
    found: dict[str, Any] = {"centre": _plain(centre), "spread": _plain(spread)}
    for area, wanted in zip(AREAS, outputs.T, strict=True):
        # The largest biomasses are left out, since errors matter most when a stock is small.
        kept, mean = wanted <= np.quantile(wanted, KEPT_SHARE), wanted.mean()
        network = MLPRegressor(
            hidden_layer_sizes=LAYERS,
            max_iter=epochs,
            early_stopping=True,
            validation_fraction=0.2,
            n_iter_no_change=25,
            random_state=0,
        ).fit(inputs[kept & ~tested], wanted[kept & ~tested] - mean)
        found[area] = {
            "weights": [_plain(each) for each in network.coefs_],
            "biases": [
                _plain(each) for each in (*network.intercepts_[:-1], network.intercepts_[-1] + mean)
            ],
            "r_squared": round(
                network.score(inputs[kept & tested], wanted[kept & tested] - mean), 3
            ),
        }
    return found


def _plain(values: Array) -> Any:
    return np.round(values, 5).tolist()
