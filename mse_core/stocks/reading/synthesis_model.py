"""A Stock Synthesis model's tables, for each group of one area, sex and growth pattern."""

import numpy as np

from mse_core.equations import mean_alive
from mse_core.errors import InputError
from mse_core.stocks.dynamics import Vector, numbers_per_recruit
from mse_core.stocks.reading.assessment import Window, pooled, size
from mse_core.stocks.reading.pooling import Groups
from mse_core.stocks.reading.synthesis_report import Report, by_year

GROUP = ("Area", "Sex", "Morph")
FEMALE = "1"
SELECTIVITY = "AGE_SELEX"
BENCHMARK_LAG = 3  # the benchmark's rows are filed under the year this long before the first
AT_TARGET = 0.005  # a forecast year whose SPR is this near the target is fished at the limit
F_STEPS = 40

Listed = dict[int, Vector]  # values at age, by year


class SynthesisModel:
    """Its tables by group. Axes: f fleet, g group of one area, sex and morph, y year, a age."""

    def __init__(self, report: Report) -> None:
        file, self.report = report.file, report
        first, last = (
            size(file, "first year", report.defined(k)) for k in ("Start_year", "End_year")
        )
        self.years = range(first, first + size(file, "years", last - first + 1))
        self.ages = range(size(file, "ages", report.defined("Max_age") + 1))
        # Fish that settle at age 1 leave age 0 empty.
        totals = sum(by_year(each, self.years) for each in self._numbers().values())
        self.ages = self.ages[int(np.argmax(np.all(totals, axis=0))) :]
        self.listed = self._numbers()
        self.groups = list(self.listed)
        self.numbers = self.history(list(self.listed.values()))
        self.mortality = self._natural_mortality()
        spawn = self.needed(SELECTIVITY, ("Morph",), Factor="Fecund")
        none = {first: np.zeros(len(self.ages))}
        self.spawn = [
            spawn.get((morph,), next(iter(spawn.values()))) if sex == FEMALE else none
            for _, sex, morph in self.groups
        ]
        dead = self.needed("CATCH_AT_AGE", ("Fleet", *GROUP), Type="dead", Era="TIME")
        self.fleet_areas = {key[:2] for key in dead}
        self.fleets = sorted({fleet for fleet, _ in self.fleet_areas})
        self.caught = np.array(
            [self.history([dead.get((f, *g), none) for g in self.groups]) for f in self.fleets]
        )
        self.weights = self.by_fleet(
            self.needed(SELECTIVITY, ("Fleet", "Sex", "Morph"), Factor="bodywt")
        )

    def needed(
        self, name: str, keys: tuple[str, ...], **wanted: str
    ) -> dict[tuple[str, ...], Listed]:
        if found := self.report.tables(name, self.ages, keys, **wanted):
            return found
        rows = f"the rows {wanted['Factor']} of " if "Factor" in wanted else ""
        allowed = "a report that has them, or else put yearly values in the template"
        raise InputError(f"{rows}the table {name} of {self.report.file}", None, allowed)

    def _numbers(self) -> dict[tuple[str, ...], Listed]:
        return self.needed("NUMBERS_AT_AGE", GROUP, **{"Beg/Mid": "B"})

    def history(self, listed: list[Listed]) -> Vector:
        return np.array([by_year(each, self.years) for each in listed])

    def by_fleet(self, rows: dict[tuple[str, ...], Listed]) -> list[list[Listed]]:
        """Return [f][g] of rows by fleet, sex and perhaps morph."""
        by_sex, none = {key[:2]: each for key, each in rows.items()}, {0: np.zeros(len(self.ages))}
        return [
            [
                rows.get((f, sex, morph)) or by_sex.get((f, sex), none)
                for _, sex, morph in self.groups
            ]
            for f in self.fleets
        ]

    def _natural_mortality(self) -> list[Listed]:
        name, first = "Natural_Mortality", self.years[0]
        if found := self.report.tables(name, self.ages, GROUP, **{"Beg/Mid": "B"}):
            return [found.get(group, next(iter(found.values()))) for group in self.groups]
        # Before 3.30.20 it has no years: only the first, the benchmark and the last, by sex.
        by_sex: dict[str, Listed] = {}
        for year, subtitle in (
            (first - 2, ""),
            (first - BENCHMARK_LAG, "_Bmark"),
            (first, "_endyr"),
        ):
            for row in reversed(list(self.report.rows(name, "Sex", name + subtitle))):
                values = self.report.numbers(name, [row.get(str(age), "") for age in self.ages])
                by_sex.setdefault(row["Sex"], {})[year] = values
        if not by_sex:
            raise InputError(
                f"the table {name} of {self.report.file}", None, "a report that has it"
            )
        return [by_sex.get(sex, next(iter(by_sex.values()))) for _, sex, _ in self.groups]

    def dead_f(self) -> Vector:
        """Return [f, g, y, a] from the dead catch, since F_AT_AGE counts fish released alive."""
        natural, total = self.history(self.mortality), self.caught.sum(axis=0)
        share = np.minimum(total / np.maximum(self.numbers, 1e-300), 0.999)
        f = share
        for _ in range(F_STEPS):  # Baranov's equation, turned round
            f = share / mean_alive(natural + f)
        return np.asarray(f * self.caught / np.maximum(total, 1e-300))

    def dead_ratios(self) -> tuple[Vector, Vector]:
        """Return [f, g, a] the share of selected fish that die, and their weight over the mean."""
        selected, dead, weighed, dead_weighed = (
            np.array(
                [
                    [next(iter(each.values())) for each in groups]
                    for groups in self.by_fleet(
                        self.report.tables(
                            SELECTIVITY, self.ages, ("Fleet", "Sex", "Morph"), Factor=name
                        )
                    )
                ]
            )
            for name in ("sel_nums", "dead_nums", "sel*wt", "dead*wt")
        )
        dying = (dead + 1e-300) / (selected + 1e-300)
        return dying, (dead_weighed + 1e-300) / (weighed + 1e-300) / np.maximum(dying, 1e-300)

    def forecast_spr(self) -> dict[int, float]:
        rows = self.report.rows("SPR_SERIES") if "SPR_SERIES" in self.report.spans else ()
        pairs = [
            [row["Yr"], row["SPR"]] for row in rows if row.get("Era") == "FORE" and "SPR" in row
        ]
        return {
            int(year): spr for year, spr in (self.report.numbers("SPR_SERIES", p) for p in pairs)
        }

    def _benchmark_f(self, ratio: float) -> Vector:
        """Return [f, g, a] the benchmark's F, with fish that are released alive."""
        rates = self.report.tables(SELECTIVITY, self.ages, ("Fleet", "Sex", "Morph"), Factor="F")
        areas = [[(f, area) in self.fleet_areas for area, *_ in self.groups] for f in self.fleets]

        def in_year(year: int) -> Vector:
            none = np.zeros(len(self.ages))
            found = [[each.get(year, none) for each in fleet] for fleet in self.by_fleet(rates)]
            return np.asarray(np.array(found) * np.array(areas)[..., None])

        # The rows are of the benchmark at MSY. A bycatch fleet's F is the same at every
        # benchmark, so the mix of fleets is taken from a forecast year at the limit, if any is.
        fishing = in_year(self.years[0] - BENCHMARK_LAG)
        for year, spr in self.forecast_spr().items():
            if abs(spr - ratio) < AT_TARGET and (later := in_year(year)).any():
                scale = later.max(axis=(1, 2)) / np.maximum(fishing.max(axis=(1, 2)), 1e-300)
                return np.asarray(fishing * scale[:, None, None])
        return fishing

    def groups_at(self, window: Window | None, spawning_time: float, ratio: float) -> Groups | None:
        """Return the groups' biology over these years, or as the benchmark has it, if it does."""
        first, (dying, heavier) = self.years[0], self.dead_ratios()

        def before(listed: list[Listed], years: int) -> Vector:
            return np.array([by_year(each, range(first - years, first))[0] for each in listed])

        def taken(listed: list[Listed]) -> Vector:
            if window:
                return self.history(listed)[:, window.years].mean(axis=1)
            return before(listed, BENCHMARK_LAG)

        if window:
            fishing = self.dead_f()[:, :, window.years].mean(axis=2)
        else:
            fishing = dying * self._benchmark_f(ratio)
        if not fishing.max() > 0:
            return None
        unfished, natural = before(list(self.listed.values()), 2), before(self.mortality, 2)
        if any(first - 2 not in each for each in self.listed.values()):  # it has no such row
            unfished = unfished[:, :1] * np.array(list(map(numbers_per_recruit, natural)))
        return Groups(
            unfished=unfished,
            unfished_mortality=natural,
            natural_mortality=taken(self.mortality),
            spawn=taken(self.spawn),
            catch_weight=pooled(heavier * list(map(taken, self.weights)), fishing),
            fishing=fishing.sum(axis=0),
            spawning_time=spawning_time,
        )
