"""Small ASAP3 files of a known stock: scup's history, taken by two fleets."""

import os
from pathlib import Path

import numpy as np
import pytest

from mse_core.stocks import dynamics
from mse_core.stocks.bundled import bundled_stock

SAMPLES = Path(os.environ.get("MSE_SAMPLES", "samples")) / "asap"
needs_samples = pytest.mark.skipif(
    not SAMPLES.is_dir(), reason="MSE_SAMPLES names no folder of real assessment files"
)

STOCK = bundled_stock("scup")
HISTORY, BIOLOGY = STOCK.history, STOCK.biology
YEARS, AGES = len(HISTORY.catch), len(BIOLOGY.maturity)
FISHING = np.outer(HISTORY.fishing_mortality, STOCK.fishery.selectivity)
NUMBERS = dynamics.numbers_through_time(
    np.array(HISTORY.recruits), BIOLOGY.natural_mortality + FISHING
)
CATCH = np.outer([0.75, 0.25], HISTORY.catch)


def yearly(values):
    return np.tile(values, (YEARS, 1))


def rdat():
    def array(values):
        values = np.array(values)
        numbers = ", ".join(f"{each:.6e}" for each in values.ravel(order="F"))
        shape = f".Dim = c{values.shape}" if values.ndim == 2 else ".Names = NULL"
        return f"structure(c(\n{numbers}),\n{shape})"

    def named(parts):
        names = ", ".join(f'"{name}"' for name in parts)
        items = "\n, ".join(f"{name} = {value}" for name, value in parts.items())
        return f"structure(list(\n{items}),\n.Names = c({names}))"

    weights = {"WAA.catch.all": BIOLOGY.catch_weight, "WAA.ssb": BIOLOGY.spawning_weight}
    return "### Read into R with dget('c:\\runs\\asap3.rdat')\n" + named(
        {
            "parms": named(
                {"styr": HISTORY.first_year, "nyears": YEARS, "nages": AGES, "nfleets": 2}
            ),
            "options": named({"isfecund": 0, "frac.yr.spawn": BIOLOGY.spawning_time}),
            "like": named({"a": "-1.#IND00e+000", "b": "NA", "c": "nan"}),
            "WAA.mats": named({name: array(yearly(each)) for name, each in weights.items()}),
            "M.age": array(yearly(BIOLOGY.natural_mortality)),
            "maturity": array(yearly(BIOLOGY.maturity)),
            "N.age": array(NUMBERS),
            "F.age": array(FISHING),
            "catch.obs": array(CATCH),
            "discard.obs": array(0 * CATCH),
            "F.report": array(HISTORY.fishing_mortality),
            "SSB": array(HISTORY.spawning_biomass),
        }
    )


def dat():
    caught = dynamics.caught_at_age(NUMBERS, np.array(BIOLOGY.natural_mortality), FISHING)
    reported = int(np.argmax(STOCK.fishery.selectivity)) + 1
    blocks = [
        *(YEARS, HISTORY.first_year, AGES, 2, 1, 1),
        *(yearly(BIOLOGY.natural_mortality), 0, BIOLOGY.spawning_time, yearly(BIOLOGY.maturity)),
        *(2, yearly(np.full(AGES, 9)), yearly(BIOLOGY.catch_weight), [2, 1, 2, 1, 2, 1, 2, 1]),
        *(np.ones((2, YEARS)), 1, np.zeros((AGES + 6, 4)), [1, 1], [AGES] * 2, [reported] * 2),
        *(1, 0, [0, 0], np.c_[caught, CATCH[0]], np.c_[np.full_like(caught, -999), CATCH[1]]),
        np.zeros((2 * YEARS, AGES + 1)),
    ]
    lines = (
        "\n".join(" ".join(f"{v:.7g}" for v in row) for row in np.atleast_2d(b)) for b in blocks
    )
    return "# ASAP VERSION 3.0\n" + "\n# A comment\n".join(lines) + "\n"


def estimates():
    columns = HISTORY.recruits, HISTORY.fishing_mortality, HISTORY.spawning_biomass
    rows = enumerate(zip(*columns, strict=True), HISTORY.first_year)
    return "Year,Recruitment,F,SSB\n" + "".join(f"{y},{r},{f},{s}\n" for y, (r, f, s) in rows)
