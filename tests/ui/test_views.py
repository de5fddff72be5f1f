"""Figures, tables and exports show the summary's numbers."""

import io
import json
import math

import numpy as np
import pandas as pd
import pytest

from mse_core import STUDIES, Comparison, run, summarize
from mse_core.analysis.estimates import Estimate
from mse_core.stocks.bundled import REPORT_STOCKS
from mse_ui import figure
from mse_ui.exports.images_and_csv import scores_csv
from mse_ui.text.numbers import CHANCE, PERCENT, WEIGHTS
from mse_ui.views.catalogue import VIEWS, display_of, views_of
from mse_ui.views.scene import Scene
from mse_ui.views.styles import CONTEXT, FOCUS, INK
from tests.support import CONTROL_RULES

QUICK_SEARCH = '{"targets": [["p_overfishing", 0.2]]}'
POOLED = {"factors": {"stock": "scup", "productivity": "all"}, "by": ["option"]}
EVERY_VIEW = [
    (study, view.id) for study in STUDIES.values() for view in views_of(study) if not view.work
]


def results_of(**settings):
    return run(Comparison("control-rules", **settings))


def values_of(results, metric):
    return summarize(results).query("metric == @metric").set_index("option")


def traces_of(drawn, results):
    """Each option's last trace, in the options' order."""
    by_name = {trace.name: trace for trace in drawn.data if not trace.showlegend}
    return [by_name[option.name] for option in results.comparison.options]


@pytest.mark.parametrize("replicates", [1, 30])
@pytest.mark.parametrize(("study", "view"), EVERY_VIEW, ids=lambda each: getattr(each, "id", each))
def test_every_view_is_a_valid_plotly_figure_even_with_empty_groups(study, view, replicates):
    by = [study.factors[0].id, *(split.id for split in study.splits[:1])]
    comparison = Comparison(
        study.id,
        factors={study.factors[0].id: list(study.factors[0].levels)[::2]},
        by=by,
        replicates=replicates,
    )
    drawn = figure(run(comparison), view, mode="percent")
    assert drawn.data
    assert "seed 1" in drawn.to_json()


@pytest.mark.parametrize(
    "settings", [{}, POOLED, {"options": ["alt3"]}], ids=["one", "pooled", "alone"]
)
@pytest.mark.parametrize("metric", ["catch_long", "p_overfishing"])
def test_boxes_equal_the_summary(settings, metric):
    results = results_of(**settings)
    boxes = figure(results, "spread", metric=metric).select_traces({"type": "box"})
    drawn = [box.lowerfence + box.q1 + box.median + box.q3 + box.upperfence for box in boxes]
    scale = 100 if metric == "p_overfishing" else 1
    np.testing.assert_allclose(drawn, scale * values_of(results, metric).loc[:, "q05":"q95"])


def test_trade_offs_plot_the_summary_with_better_up_and_to_the_right():
    results = results_of()
    drawn = figure(results, "trade-offs", units="mlb")
    points = [(trace.x[0], trace.y[0]) for trace in traces_of(drawn, results)]
    risk, catch = (values_of(results, metric).value for metric in ("p_overfished", "catch_long"))
    np.testing.assert_allclose(points, np.c_[100 * risk, catch * 2204.6226 / 1e6])
    assert np.diff(drawn.layout.xaxis.range) < 0 < np.diff(drawn.layout.yaxis.range)


def test_pooled_trajectories_are_quantiles_of_the_pooled_futures():
    results = results_of(options=["alt2"], **POOLED)
    expected = (
        results.trajectories()
        .groupby("year")
        .catch.quantile([0.05, 0.95, 0.25, 0.75, 0.5])
        .unstack()
    )
    traces = list(figure(results, "over-time", series="catch").data)
    median, history = traces[-2:]
    np.testing.assert_allclose([trace.y for trace in (*traces[:4], median)], expected.T, rtol=1e-5)
    assert (history.x0, history.y[-1], median.x0) == (1992, 12205, 2017)


def test_quadrant_shares_add_up_and_agree_with_the_overfishing_score():
    results = results_of(options=["alt4"])
    shares = np.array([trace.y for trace in figure(results, "status").data if trace.stackgroup])
    np.testing.assert_allclose(shares.sum(axis=0), 100)
    assert shares[2:].sum(axis=0).mean() == pytest.approx(
        100 * values_of(results, "p_overfishing")["mean"].item()
    )


def test_rules_mark_each_stock_and_end_at_the_right_buffer():
    drawn = figure(results_of(factors={"stock": REPORT_STOCKS}, options=["council_2020"]), "rules")
    assert [trace.y[-1] for trace in drawn.data[1:]] == pytest.approx([0.979345, 0.49])
    assert drawn.layout.shapes[1].x0 == pytest.approx(179898 / 87302)


@pytest.mark.parametrize("view", ["spread", "trade-offs", "over-time", "status", "rules"])
def test_the_focus_and_the_baseline_stand_out_in_every_view(view):
    drawn = figure(results_of(options=["alt1", "alt3", "alt6"]), view, focus="alt3")
    traces = [t for t in drawn.data if "line" in t and t.line.color and not t.showlegend]
    colours = {trace.name: trace.line.color for trace in traces}
    names = ("Pre-2020 policy", "Always 40% risk", "Bolder above target")
    assert [colours[name] for name in names] == [INK, FOCUS, CONTEXT]


def test_rules_of_both_kinds_share_an_axis_as_the_abc_over_the_ofl():
    drawn = figure(results_of(options=["alt3", "ices"], replicates=8), "rules")
    ends = {t.name: t.y[-1] for t in drawn.select_traces({"xaxis": "x"}) if not t.showlegend}
    assert ends == pytest.approx({"Always 40% risk": 0.8098, "ICES rule": 1}, abs=1e-4)


@pytest.mark.parametrize("view", [view.id for view in views_of(CONTROL_RULES)])
def test_a_name_stays_text(view):
    custom = {"mine": {"name": "<i>x</i>", "points": [[0.1, 0], [1, 0.4]]}}
    results = results_of(options=["mine"], custom=custom)
    scene = Scene(results, display_of(CONTROL_RULES, {}), 900)
    markup = VIEWS[view].above(scene) + VIEWS[view].below(scene)
    shown = (
        json.dumps(figure(results, view, search=QUICK_SEARCH).to_plotly_json(), default=str)
        + markup
    )
    assert "&lt;i&gt;x" in shown
    assert "<i>" not in shown


def test_the_page_csv_has_the_settings_and_the_unit_chosen():
    custom = {"mine": {"name": 'a,=1+1;"=2', "points": [[0.1, 0], [1, 0.4]]}}
    results = results_of(custom=custom, replicates=50)
    text = scores_csv(results, "mlb")
    notes = [line for line in text.splitlines() if line.startswith("#")]
    assert {"# seed = 1", "# replicates = 50", "# stock = [summer_flounder]"} <= set(notes)
    assert not set(',;"\t') & set("".join(notes))
    table = pd.read_csv(io.StringIO(text), comment="#")
    per_unit = np.where(table.unit == "million lb", 453.59237, 1)
    np.testing.assert_allclose(table.value * per_unit, summarize(results).value, rtol=1e-5)


@pytest.mark.parametrize(
    ("scale", "value", "se", "text"),
    [
        (WEIGHTS["t"], 12_345.6, 130, "12,300"),
        (WEIGHTS["t"], 12_345.6, 0, "12,350"),
        (WEIGHTS["t"], -41, 130, "\N{MINUS SIGN}40"),
        (WEIGHTS["mlb"], 12_345.6, 130, "27.2"),
        (PERCENT, 0.4172, 0.015, "42%"),
        (PERCENT, 0.4172, 0.003, "42%"),
        (PERCENT, 0.0417, 0.003, "4.2%"),
        (CHANCE, 0.004, 0.002, "under 1%"),
        (PERCENT, 0.998, 0.015, "over 99%"),
        (PERCENT, 0.0001, 0.0001, "under 0.1%"),
        (PERCENT, math.nan, math.nan, "n/a"),
    ],
)
def test_numbers_have_no_more_digits_than_their_error_supports(scale, value, se, text):
    assert scale.one(Estimate(value, se, *[0] * 9)) == text
