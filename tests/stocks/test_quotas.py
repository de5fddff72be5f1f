"""From the ABC to the quotas, against NOAA Fisheries' bulletins and 50 CFR 648."""

import csv
import io

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from mse_core import open_stock, project
from mse_core.loop.advice.rule import rule_abc
from mse_core.stocks.quotas import TONS_PER_POUND, quota_rows, quotas_of, state_quotas
from mse_core.stocks.stock import Allocation
from mse_core.studies.control_rules.practice import committee_rule
from mse_core.studies.rules import FRule

MLB = 1e6 * TONS_PER_POUND
# In million lb: the ABC, each sector's discards, and then the published ACLs, quota and limit.
PUBLISHED = {
    "flounder 2024": ("summer_flounder_2025", 19.32, 1.83, 2.34, 10.62, 8.69, 8.79, 6.35),
    "flounder 2025": ("summer_flounder_2025", 19.32, 1.83, 2.34, 10.62, 8.69, 8.79, 6.35),
    "scup 2024": ("scup_2025", 43.82, 7.33, 2.16, 28.48, 15.34, 21.15, 13.18),
    "scup 2025": ("scup_2025", 39.74, 7.03, 2.07, 25.83, 13.91, 18.8, 11.84),
    "sea bass 2024": ("black_sea_bass_2025", 16.66, 1.5, 2.89, 7.5, 9.16, 6.0, 6.27),
    "bluefish 2022": ("bluefish_2025", 25.26, 0, 7.84, 3.54, 21.73, 3.54, 13.89),
    "bluefish 2023": ("bluefish_2025", 30.62, 0, 4.2, 4.29, 26.34, 4.29, 22.14),
}


@pytest.mark.parametrize("row", PUBLISHED.values(), ids=PUBLISHED)
def test_published_quotas_follow_from_their_abc_and_discards(row):
    stock, abc, commercial, recreational, *published = row
    typed = {"commercial_discards": commercial * MLB, "recreational_discards": recreational * MLB}
    found = quotas_of(abc * MLB, open_stock(stock, **typed).allocation)
    acls = found.commercial.acl, found.recreational.acl
    ours = np.array([*acls, found.commercial_quota, found.recreational_limit]) / MLB
    assert ours == pytest.approx(published, abs=0.01)


@pytest.mark.parametrize(
    ("quota", "pounds"),
    [
        (
            8.79,
            [4181, 40, 599518, 1378534, 198397, 672170, 1470127, 1564, 179237, 1873743, 2412489],
        ),
        (
            12.78,
            [
                15309,
                10811,
                1051066,
                1897437,
                615264,
                1130000,
                1996949,
                12466,
                594447,
                2435463,
                3020790,
            ],
        ),
    ],
)
def test_flounder_s_state_quotas(quota, pounds):
    found = np.array(list(state_quotas(quota * MLB).values())) / TONS_PER_POUND
    assert found == pytest.approx(pounds, abs=1)


@pytest.mark.parametrize(
    ("stock", "p_star_abc", "allowed"),
    [
        ("white_hake_2025", 5000, 5000),
        ("white_hake_2025", 9000, 8000),
        ("atlantic_mackerel", 5000, 8000),
        ("bluefish_2025", 5000, 8000),
    ],
)
def test_a_rebuilding_stock_takes_the_lower_abc_unless_it_is_excepted(stock, p_star_abc, allowed):
    rule = committee_rule(FRule("step", ((0, 1),), rebuilding_f=0.1), open_stock(stock))
    assert rule_abc(rule, 0.6, 20_000.0, p_star_abc, 8000.0, True) == pytest.approx(allowed)


def test_deductions_buffers_and_a_stock_with_no_sectors():
    assert quotas_of(3200, open_stock("atlantic_mackerel").allocation).commercial_quota == 868
    assert quotas_of(8587, open_stock("atlantic_herring_2024").allocation).commercial.acl == 4556
    monkfish = quotas_of(8351, Allocation(buffer=0.03, discards=1477, price=2))
    assert monkfish.whole.landings == pytest.approx(6624, abs=1)
    assert monkfish.value == pytest.approx(2 * 6623.47 * 2204.62, rel=1e-5)
    assert list(quota_rows([monkfish]))[:4] == ["ACL", "ACT", "Dead discards", "Landings"]
    assert quota_rows([quotas_of(100, Allocation())]) == {}


SHARES, TONS = st.floats(0, 1), st.none() | st.floats(0, 1e4)


@given(st.floats(0, 1e4), SHARES, SHARES, SHARES, TONS, TONS)
def test_no_quota_is_negative_and_landings_never_pass_the_abc(abc, share, buffer, dead, tons, off):
    found = quotas_of(
        abc,
        Allocation(
            **{"commercial_share": share, "commercial_buffer": buffer, "deduction": off},
            **{"commercial_discard_share": dead, "recreational_discard_share": dead},
            recreational_discards=tons,
        ),
    )
    landings = [each or 0 for each in (found.commercial_quota, found.recreational_limit)]
    assert min(landings) >= 0
    assert sum(landings) <= abc * (1 + 1e-12)


def test_a_projection_s_csv_ends_in_its_quotas_and_leaves_the_unknown_blank(mse):
    def rows(*arguments):
        return list(csv.DictReader(io.StringIO(mse("project", *arguments, "--format", "csv")[1])))

    first = rows("summer_flounder_2025")[0]
    assert list(first)[-3:] == ["commercial_quota", "recreational_limit", "discards"]
    assert [float(v) / MLB for v in list(first.values())[-3:]] == pytest.approx(
        [8.79, 6.35, 4.17], abs=0.01
    )
    assert list(rows("redfish_2025")[1].values())[-3:] == [""] * 3
    assert rows("bluefish_2025")[0]["commercial_quota"] == ""  # that catch is only assumed
    changed = project("summer_flounder_2025", commercial_buffer=0.12).rows()[1]
    assert changed["commercial_quota"] == pytest.approx(changed["abc"] * 0.55 * 0.88 * 0.8277)


def test_each_sector_has_its_own_buffer_and_discards_typed_as_none_are_none():
    given = Allocation(
        commercial_share=0.6,
        commercial_buffer=0.1,
        commercial_discard_share=0.5,
        commercial_discards=0.0,
        recreational_buffer=0.25,
        recreational_discard_share=0.2,
    )
    found = quotas_of(1000, given)
    assert found.commercial == pytest.approx((600, 540, 0, 540))
    assert found.recreational == pytest.approx((400, 300, 60, 240))


def test_a_deduction_larger_than_the_abc_leaves_nothing():
    assert quotas_of(100, Allocation(deduction=150, discard_share=0.1)).whole == (0, 0, 0, 0)
