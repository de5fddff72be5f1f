"""Small WHAM, Stock Synthesis and BAM files, all of the known stock in `asap_files`."""

import gzip
import struct

import numpy as np

from mse_core.stocks import dynamics
from tests.stocks.asap_files import AGES, BIOLOGY, FISHING, HISTORY, NUMBERS, YEARS, yearly

M = yearly(BIOLOGY.natural_mortality)
SPAWN = np.multiply(BIOLOGY.maturity, BIOLOGY.spawning_weight)
SSB = (NUMBERS * np.exp(-BIOLOGY.spawning_time * (M + FISHING))) @ SPAWN
CAUGHT = dynamics.caught_at_age(NUMBERS, M, FISHING)
CATCH = CAUGHT @ BIOLOGY.catch_weight
ALL_YEARS = np.arange(HISTORY.first_year, HISTORY.last_year + 1)
LIMIT, TARGET = 0.23, 90_000.0


def words(*numbers):
    return struct.pack(f">{len(numbers)}i", *numbers)


def characters(text):
    return words(9, len(text)) + text.encode()


def pairlist(items):
    cells = (words(0x402, 1) + characters(name) + item(value) for name, value in items.items())
    return b"".join(cells) + words(254)


def item(value):
    """As R serialises it. Bytes stand for themselves."""
    if isinstance(value, bytes):
        return value
    if isinstance(value, dict):
        parts = b"".join(map(item, value.values()))
        return words(0x213, len(value)) + parts + pairlist({"names": list(value)})
    if isinstance(value, list):
        return words(16, len(value)) + b"".join(map(characters, value))
    array = np.asarray(value, ">f8")
    shape = pairlist({"dim": array.shape}) if array.ndim > 1 else b""
    return words(0x20E if shape else 14, array.size) + array.tobytes("F") + shape


def rds(value, workspace=False):
    start = b"X\n" + words(3, 0x40300, 0x30500, 5) + b"UTF-8"
    content = b"RDX3\n" + start + pairlist(value) if workspace else start + item(value)
    return gzip.compress(content, 1)


# A compiled function in an environment of its own, whose one constant is the call f().
CODE = words(21, 1, 13, 1, 12, 1, 6, 254, 0, 1) + characters("f") + words(0, 254)
FUNCTION = words(0x403, 4, 0, 253, 254, 254, 254, 254) + CODE


def wham(regions=1, multi=True, **more):
    """Two regions hold a quarter and three quarters of the fish, each with a fleet of its own."""
    shares = np.array([[1.0], [0.25, 0.75]][regions - 1])
    data = {
        "n_years_model": YEARS,
        "n_fleets": regions,
        "fleet_regions": np.arange(1, regions + 1),
        "waa": [yearly(BIOLOGY.spawning_weight), yearly(BIOLOGY.catch_weight)] * np.ones(1),
        "waa_pointer_ssb": 1,
        "waa_pointer_fleets": np.full(regions, 2),
        "agg_catch": np.outer(CATCH, shares),
        "mature": yearly(BIOLOGY.maturity)[None] if multi else yearly(BIOLOGY.maturity),
        "fracyr_SSB": np.full((YEARS, 1) if multi else YEARS, BIOLOGY.spawning_time),
        "percentSPR": 40,
        "which_F_age_static": 1,
        "XSPR_R_avg_yrs": np.arange(10, YEARS),
        "recruit_model": 3 if "log_SR_a" in more else 2,
        "bias_correct_pe": 1,
    }
    rep = {
        "NAA": shares[None, :, None, None] * NUMBERS if multi else NUMBERS,
        "MAA": np.tile(M, (1, regions, 1, 1)) if multi else M,
        "FAA": np.tile(FISHING, (regions, 1, 1)) if multi else FISHING[:, None],
        "SSB": SSB[:, None] if multi else SSB,
        "log_FXSPR_static": np.log(LIMIT * FISHING[-1, 0] / FISHING[-1].max()),
        "log_SSB_FXSPR_static": np.log(TARGET),
    }
    return {
        "fn": FUNCTION,
        "years": ALL_YEARS,
        "ages.lab": [str(age) for age in range(3, AGES + 3)],
        "input": {"data": data},
        "rep": rep | more,
        "opt": {"convergence": 0},
    }


def synthesis(seasons=1, eggs=1, curve=None):
    """Of two sexes in equal numbers, so that each female carries twice the pooled spawn."""
    ages = " ".join(map(str, range(AGES)))

    def rows(start, table):
        return [
            f"{start.format(year=year, sex=sex)} {' '.join(map(str, values))}"
            for sex in (1, 2)
            for year, values in zip(ALL_YEARS, table, strict=True)
        ]

    state = f"Area Sex Morph Yr Seas Beg/Mid Era {ages}", "1 {sex} {sex} {year} 1 B TIME"
    fleet = f"Area Fleet Type Sex Morph Yr Seas Era {ages}", "1 1 dead {sex} {sex} {year} 1 TIME"
    sections = {
        "DEFINITIONS": [
            f"N_seasons: {seasons}\nSpawn_month: {1 + 12 * BIOLOGY.spawning_time}\nN_areas: 1",
            f"Start_year: {ALL_YEARS[0]}\nEnd_year: {ALL_YEARS[-1]}\nN_sexes: 2",
            f"Max_age: {AGES - 1}\nFecundity: 1",
        ],
        "PARAMETERS": [f"1 Eggs/kg_inter {eggs}\n2 Eggs/kg_slope 0\n3 SR_sigmaR 0.7"],
        "DERIVED_QUANTITIES": [
            f"SPR_report_basis: (1-SPR)/(1-SPR_45%)\nSSB_SPR {eggs * TARGET} 1",
            *(f"SSB_{year} {eggs * ssb} 1" for year, ssb in zip(ALL_YEARS, SSB, strict=True)),
        ],
        "TIME_SERIES": [
            "Area Yr Era Seas dead(B):_1",
            *(f"1 {year} TIME 1 {catch}" for year, catch in zip(ALL_YEARS, CATCH, strict=True)),
        ],
        "AGE_SELEX": [
            f"Factor Fleet Yr Seas Sex Morph {ages}",
            *rows("Fecund NA {year} 1 {sex} {sex}", yearly(2 * eggs * SPAWN))[:YEARS],
            *rows("bodywt 1 {year} 1 {sex} {sex}", yearly(BIOLOGY.catch_weight)),
        ],
        "NUMBERS_AT_AGE": [state[0], *rows(state[1], NUMBERS / 2)],
        "Natural_Mortality": [state[0], *rows(state[1], M)],
        "F_AT_AGE": [fleet[0], *rows(fleet[1], FISHING)],
        "CATCH_AT_AGE": [fleet[0], *rows(fleet[1], CAUGHT / 2)],
    }
    if curve:
        sections["PARAMETERS"].append(f"4 SR_BH_steep {curve[0]}")
        sections["DERIVED_QUANTITIES"] += [f"Recr_Virgin {curve[1]} 1", f"SSB_Virgin {curve[2]} 1"]
    parts = (f"{name} report:1\n" + "\n".join(lines) for name, lines in sections.items())
    return "#V3.30.22.1;_safe\n" + "\n\n".join(parts) + "\n"


def r_text(value):
    if isinstance(value, dict):
        return f"list({', '.join(f'{name} = {r_text(each)}' for name, each in value.items())})"
    if isinstance(value, str):
        return f'"{value}"'
    array = np.asarray(value, float)
    numbers = f"c({', '.join(map(str, array.ravel(order='F')))})"
    return f"structure({numbers}, .Dim = c{array.shape})" if array.ndim == 2 else numbers


def bam(model="Mean", **parms):
    """With a year beyond the last, numbers in fish, and catch in thousands of pounds."""
    return r_text(
        {
            "info": {"units.ssb": "mt", "rec.model": model},
            "parms": {"styr": ALL_YEARS[0], "endyr": ALL_YEARS[-1], "Fmsy": 3, "SSBmsy": 1}
            | {"spawn.time": BIOLOGY.spawning_time, "F40": LIMIT, "SSB.F40": TARGET}
            | parms,
            "a.series": {"age": np.arange(1, AGES + 1), "M": M[0], "reprod": SPAWN / 1000},
            "t.series": {"SSB": [*SSB, 1], "total.L.klb": [*CATCH / 0.45359237, 1]},
            "N.age": 1000 * np.vstack([NUMBERS, NUMBERS[0]]),
            "F.age": FISHING,
            "L.age.pred.knum": CAUGHT,
            "L.age.pred.klb": CAUGHT * BIOLOGY.catch_weight / 0.45359237,
        }
    )
