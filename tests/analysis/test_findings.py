"""Verdicts, on results made up so that the right ones are known."""

import numpy as np

from mse_core import Comparison, Results, run, summarize
from mse_core.analysis.findings import frontier, worst_side
from mse_core.analysis.groups import groups
from mse_ui.text.sentences import overview
from mse_ui.views.changes import change_of
from mse_ui.views.display import read_display
from mse_ui.views.headline import finding, key_figures
from mse_ui.views.scene import Scene
from mse_ui.views.scores import TOO_CLOSE, score_tables
from tests.support import CONTROL_RULES, small

NOISE = np.resize([1.0, -1.0], 200)


def made_up(**by_option):
    comparison, cells = small(options=list(by_option), replicates=200), {}
    for option, scores in by_option.items():
        records = np.zeros(200, CONTROL_RULES.record_type)
        for metric, values in scores.items():
            records[metric] = values
        cells[tuple(comparison.scenarios[0].values()), option] = records
    return groups(Results(comparison, cells))


def example():
    return made_up(
        alt1={"catch_long": 800, "p_overfishing": 0.1},
        alt2={"catch_long": 1000, "p_overfishing": 0.6, "p_overfished": NOISE > 0},
        alt3={"catch_long": 700, "p_overfishing": 0.5},
        alt4={"catch_long": 999 + 50 * NOISE, "p_overfishing": 0.3},
    )


def scene_of(found, **display):
    return Scene(found[0].results, read_display(CONTROL_RULES, display), 900)


def test_the_finding_gives_the_reward_with_the_risk_that_worsens_most():
    assert finding(scene_of(example(), focus="alt4")) == [
        "The proposal raises long-term catch by 25%, and the share of years with overfishing from "
        "10% to 30%."
    ]


def test_options_that_score_alike_are_called_a_tie():
    same = {"catch_long": 1000, "p_overfishing": 0.2}
    (sentence,) = finding(scene_of(made_up(alt1=same, alt2=same)))
    assert sentence == "The proposal and the baseline tie on long-term catch and on risk."


def test_a_difference_is_that_between_the_rounded_figures():
    found = made_up(alt1={"p_overfishing": 0.304}, alt2={"p_overfishing": 0.356})
    [line] = key_figures(scene_of(found))[1].lines
    assert (line.baseline, line.value, line.change) == ("30%", "36%", "6 points higher")


def test_two_levels_of_a_factor_make_the_finding_about_that_factor():
    factors = {"stock": "summer_flounder_2025", "productivity": ["average", "poor"]}
    results = run(Comparison("control-rules", factors=factors, options=["council_2020", "alt7"]))
    first, *_, last = finding(Scene(results, read_display(CONTROL_RULES, {}), 900))
    risks = summarize(results).query("option == 'alt7' and metric == 'p_overfished'").value
    assert first.startswith("Depending on future productivity, the chance of ever being overfished")
    assert "from {:.0%} to {:.0%}".format(*risks) in first
    assert last.startswith("The proposal ")


def test_a_key_figure_s_change_is_the_gap_between_the_two_values_shown():
    # In most futures the two are equal, so the median difference is 0. The medians are not.
    low, high = np.repeat([[1, 1, 1, 2, 2], [1, 2, 2, 2, 2]], 40, axis=1) * 1000
    found = made_up(alt1={"catch_long": low}, alt2={"catch_long": high})
    [line] = key_figures(scene_of(found))[0].lines
    assert (line.value, line.baseline, line.change) == ("2,000", "1,000", "100% higher")


def test_colour_needs_a_clear_and_material_gap_and_a_high_risk_is_never_good():
    def risk(share):
        return np.arange(200) < 200 * share

    (group,) = made_up(
        alt1={"catch_long": 1000, "p_overfished": risk(0.99)},
        alt2={"catch_long": 1040, "p_overfished": risk(0.91)},
        alt3={"catch_long": 1100, "p_overfished": risk(0.3)},
        alt4={"catch_long": 1100 + 900 * NOISE, "p_overfished": risk(1)},
    )
    for metric in map(CONTROL_RULES.metric, ("catch_long", "p_overfished")):
        shades = [change_of(group, o, metric).shade for o in group.results.comparison.options]
        assert np.sign(shades).tolist() == [0, 0, 1, 0]


def test_the_overview_names_the_leader_and_the_risky():
    assert overview(example(), "t") == [
        "“Ramp to 45% risk” gives the most long-term catch (not clearly ahead of “40% or 45% "
        "risk”), with overfishing in 60% of years and an overfished stock at some time in 50% of "
        "futures.",
        "The share of years with overfishing is above 50% under “Ramp to 45% risk”; too close to "
        "50% to tell under “Always 40% risk”; below 50% under the rest.",
    ]


def test_overfishing_is_judged_on_the_mean_and_its_error():
    (group,) = made_up(
        alt1={"p_overfishing": np.resize([0.4, 0.4, 1.0], 200)},  # the median is 0.4
        alt2={"p_overfishing": np.resize([0.6, 0.6, 0.0], 200)},  # the median is 0.6
        alt3={"p_overfishing": 0.51 + 0.3 * NOISE},
    )
    metric, options = CONTROL_RULES.metric("overfishing_chance"), group.results.comparison.options
    assert [worst_side([group], each, metric) for each in options] == ["above", "below", "close"]


def test_noise_alone_is_too_close_to_call():
    (group,) = made_up(alt1={"catch_long": 1000}, alt2={"catch_long": 1001 + 50 * NOISE})
    rows = score_tables(group, read_display(CONTROL_RULES, {"mode": "difference"}))[0].rows
    assert [row.cells[0].text for row in rows] == ["0", TOO_CLOSE]


def test_percent_is_of_the_baseline_and_undefined_where_that_is_zero():
    table = score_tables(example()[0], read_display(CONTROL_RULES, {"mode": "percent"}))[0]
    cells = {
        column.metric.id: cell
        for column, cell in zip(table.columns, table.rows[1].cells, strict=True)
    }
    assert (cells["catch_long"].text, cells["p_overfished"].text) == ("+25%", "n/a")
    assert cells["catch_long"].shade > 0 > cells["overfishing_chance"].shade


def test_the_frontier_keeps_ties_and_drops_what_is_bettered():
    points = {"a": (0, 3), "b": (2, 2), "c": (1, 2), "d": (2, 2), "e": (3, 0), "f": (np.nan, 9)}
    assert frontier(points) == ["a", "b", "d", "e"]
