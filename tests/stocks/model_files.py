"""A small Stock Synthesis report whose answers are worked out here, apart from the product."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq

FIRST, LAST, AGES = 1990, 2019, np.arange(13)
WEIGHT = 3 * (1 - np.exp(-0.3 * (AGES + 0.5))) ** 3
MATURE = 1 / (1 + np.exp(-1.5 * (AGES - 3.5)))
SELECTED = (AGES > 0) / (1 + np.exp(-1.2 * (AGES - 2.5)))
R0, H, SPR = 8000.0, 0.7, 0.4


@dataclass
class Model:
    """Each field, when it is changed, sets one trap for a reader. Arrays are [sex, age]."""

    dying: float = 1.0  # of fish under 5 that are selected; the others are released alive
    recent_m: float = 0.25  # in the last ten years; the benchmark's is 0.25
    settles_at: int = 0
    late: float = 1.0  # the numbers at age 0, over the recruits that settle
    on_males: float = 1.0  # F, over that on females
    discarded: float = 0.0  # of the dead catch
    version: str = "22"
    spr_biomass: float | None = None  # in place of the true SSB_SPR
    ofl_times: float = 1.0

    def f_at_age(self, f, dead=True):
        killed = np.where((AGES < 5) & dead, self.dying, 1)
        return f * np.outer([1, self.on_males], SELECTED * killed)

    def per_recruit(self, f):
        z, n = 0.25 + self.f_at_age(f), np.zeros((2, len(AGES)))
        n[:, self.settles_at] = 0.5 * self.late
        for age in AGES[self.settles_at + 1 :]:
            n[:, age] = n[:, age - 1] * np.exp(-z[:, age - 1])
        n[:, -1] /= 1 - np.exp(-z[:, -1])
        return n

    def caught(self, n, f, m=0.25):
        z = m + self.f_at_age(f)
        return n * self.f_at_age(f) / z * (1 - np.exp(-z))

    def spawners(self, n):
        return n[0] @ (MATURE * WEIGHT)

    def recruits(self, ssb):
        unfished = R0 * self.spawners(self.per_recruit(0))
        return 4 * H * R0 * ssb / (unfished * (1 - H) + ssb * (5 * H - 1))

    def m(self, year):
        return self.recent_m if year > LAST - 10 else 0.25

    def f(self, year):
        return 0.02 * (year - FIRST + 1) / (1 + 0.04 * (year - FIRST))

    def numbers(self):
        found = {FIRST - 2: R0 * self.per_recruit(0), FIRST: R0 * self.per_recruit(0)}
        for year in range(FIRST, LAST + 1):
            left = found[year] * np.exp(-self.m(year) - self.f_at_age(self.f(year)))
            n = np.c_[[0, 0], left[:, :-1]]
            n[:, -1] += left[:, -1]
            luck = np.exp(0.3 * np.sin(year)) if year < LAST else 1
            n[:, self.settles_at] = self.late * luck * self.recruits(self.spawners(found[year])) / 2
            found[year + 1] = n
        return found

    def answers(self):
        unfished = self.spawners(self.per_recruit(0))
        f = brentq(lambda f: self.spawners(self.per_recruit(f)) - SPR * unfished, 0, 5)
        long_run = self.per_recruit(f) * R0 * (4 * H * SPR - (1 - H)) / (5 * H - 1) / SPR
        return {
            "f": f,
            "ofl": (self.caught(self.numbers()[LAST + 1], f) @ WEIGHT).sum(),
            "catch": (self.caught(long_run, f) @ WEIGHT).sum(),
            "biomass": self.spawners(long_run),
            "unfished": R0 * unfished,
        }

    def report(self):
        numbers, known, years = self.numbers(), self.answers(), range(FIRST, LAST + 1)
        caught = {y: self.caught(numbers[y], self.f(y), self.m(y)) for y in years}
        ages, bench = " ".join(map(str, AGES)), FIRST - 3

        def rows(start, by_year, sexes=(1, 2)):
            return [
                f"{start.format(y=year, s=sex)} {' '.join(map(str, values[sex - 1]))}"
                for sex in sexes
                for year, values in by_year.items()
                for values in [np.broadcast_to(values, (2, len(AGES)))]
            ]

        state = f"Area Sex Morph Yr Seas Beg/Mid Era {ages}", "1 {s} {s} {y} 1 B TIME"
        mortality = [state[0], *rows(state[1], {y: self.m(y) for y in (bench, *years)})]
        if self.version < "20":  # it has no years
            mortality = [
                line
                for title, year in (("", FIRST), ("_Bmark", bench), ("_endyr", LAST))
                for line in (
                    *[f"Natural_Mortality{title}"] * bool(title),
                    f"Bio_Pattern Sex Settlement Seas {ages}",
                    *rows("1 {s} 1 1", {year: self.m(year)}),
                )
            ]
        selected, dead = self.f_at_age(1, dead=False), self.f_at_age(1)
        factors = {
            "bodywt": WEIGHT,
            "F": known["f"] * selected,
            **{"sel_nums": selected, "dead_nums": dead},
            **{"sel*wt": selected * WEIGHT, "dead*wt": dead * WEIGHT},
        }
        totals = {year: (each @ WEIGHT).sum() for year, each in caught.items()}
        sections = {
            "DEFINITIONS": [
                f"N_seasons: 1\nSpawn_month: 1\nN_areas: 1\nStart_year: {FIRST}\nEnd_year: {LAST}",
                f"N_sexes: 2\nMax_age: {AGES[-1]}\nFecundity: 1",
            ],
            "PARAMETERS": [f"1 Eggs/kg_inter 1\n2 Eggs/kg_slope 0\n3 SR_BH_steep {H}"],
            "DERIVED_QUANTITIES": [
                f"SPR_report_basis: (1-SPR)/(1-SPR_40%)\nRecr_Virgin {R0} 1",
                f"SSB_Virgin {known['unfished']} 1\nSSB_unfished {known['unfished']} 1",
                f"SSB_SPR {self.spr_biomass or known['biomass']} 1",
                f"Dead_Catch_SPR {known['catch']} 1",
                f"OFLCatch_{LAST + 1} {self.ofl_times * known['ofl']} 1",
                *(f"SSB_{year} {self.spawners(numbers[year])} 1" for year in years),
            ],
            "TIME_SERIES": [
                "Area Yr Era Seas dead(B):_1 retain(B):_1",
                *(f"1 {y} TIME 1 {c} {c * (1 - self.discarded)}" for y, c in totals.items()),
            ],
            "AGE_SELEX": [
                f"Factor Fleet Yr Seas Sex Morph {ages}",
                *rows("Fecund NA {y} 1 {s} {s}", {bench: MATURE * WEIGHT}, [1]),
                *(
                    line
                    for name, values in factors.items()
                    for line in rows(name + " 1 {y} 1 {s} {s}", {bench: values})
                ),
            ],
            "NUMBERS_AT_AGE": [state[0], *rows(state[1], numbers)],
            "F_AT_AGE": [
                f"Area Fleet Sex Morph Yr Seas Era {ages}",
                *rows("1 1 {s} {s} {y} 1 TIME", {y: self.f(y) * selected for y in years}),
            ],
            "CATCH_AT_AGE": [
                f"Area Fleet Type Sex Morph Yr Seas Era {ages}",
                *rows("1 1 dead {s} {s} {y} 1 TIME", caught),
            ],
            "Natural_Mortality": mortality,
            "Dynamic_Bzero": ["Area: 1"],
        }
        title = {"15": "{}", "16": " {} report:1"}.get(self.version, "{} report:1")
        contents = "".join(f"Y {name} report:1\n" for name in sections) * (self.version > "15")
        parts = (f"{title.format(name)}\n" + "\n".join(lines) for name, lines in sections.items())
        return f"#V3.30.{self.version}.00;_safe\n{contents}\n" + "\n\n".join(parts) + "\n"
