"""The tables of a ranking."""

import math
from collections.abc import Sequence

from mse_core.analysis.priorities import Priorities
from mse_core.analysis.ranking import BEST, Ranking, common_ground
from mse_ui.text.numbers import NO_VALUE
from mse_ui.text.sentences import in_sentence, limit_text, listed
from mse_ui.views.tools.listing import Entry, Listing

RULED_OUT = "ruled out"


def every_option(ranking: Ranking) -> list[int]:
    """Best first, with those ruled out last."""
    indices = range(len(ranking.options))
    return sorted(indices, key=lambda index: (bool(ranking.broken[index]), -ranking.totals[index]))


def chance_text(chance: float) -> str:
    """Redraws cannot show that anything is certain."""
    if math.isnan(chance):
        return NO_VALUE
    return "over 99%" if chance > 0.99 else "under 1%" if chance < 0.01 else f"{chance:.0%}"


def _noun(ranking: Ranking) -> Entry:
    return Entry(ranking.cases[0].results.comparison.study.option_noun.capitalize())


def standings(ranking: Ranking) -> Listing:
    several = len(ranking.cases) > 1
    headings = [_noun(ranking), Entry("Place"), Entry("Score"), Entry("First", "on other seeds")]
    headings += [Entry("Worst case", "score"), Entry("Regret", "points")] * several
    rows = []
    for index in every_option(ranking):
        broken = [in_sentence(limit.metric.name) for limit in ranking.broken[index]]
        place = ranking.place(index)
        entries = [
            Entry(RULED_OUT, f"by {listed(broken)}", wordy=True) if broken else Entry(str(place)),
            Entry(f"{ranking.totals[index]:.0f}", best=place == 1 and not broken),
            Entry(chance_text(ranking.chance_first[index]), wordy=True),
        ]
        across = (ranking.by_case[:, index].min(), ranking.regret[index])
        rows.append(
            (ranking.options[index], entries + [Entry(f"{v:.0f}") for v in across] * several)
        )
    return Listing(f"The ranking for {ranking.weight_set.name}", headings, rows)


def tippings(ranking: Ranking) -> Listing:
    rows = []
    for metric, weight in ranking.weight_set.weights.items():
        if tip := ranking.tipping(metric):
            change = Entry(f"At {tip.weight:.0f}, {tip.rival.name} draws level", wordy=True)
        else:
            change = Entry("No weight changes it", wordy=True)
        if tip or weight:
            rows.append((metric.name, [Entry(f"{weight:g}"), change]))
    headings = [Entry("Objective"), Entry("Weight"), Entry("Moving this weight alone")]
    return Listing("What would change the winner", headings, rows)


def side_by_side(rankings: Sequence[Ranking]) -> Listing:
    losses, options = common_ground(rankings), rankings[0].options
    headings = [
        _noun(rankings[0]),
        *(Entry(each.weight_set.name, "score") for each in rankings),
        Entry("Most given up", "by any group"),
    ]
    rows = []
    for index in dict.fromkeys([*losses, *range(len(options))]):
        entries = [
            Entry(RULED_OUT, shade=-1.0, wordy=True)
            if each.broken[index]
            else Entry(
                f"{each.totals[index]:.0f}",
                shade=float(2 * each.totals[index] / BEST - 1),
                best=each.place(index) == 1,
            )
            for each in rankings
        ]
        loss = f"{losses[index]:.0f}" if index in losses else NO_VALUE
        rows.append((options[index], [*entries, Entry(loss, best=index in list(losses)[:1])]))
    return Listing("What all can live with", headings, rows)


def every_weight(priorities: Priorities, units: str) -> Listing:
    sets = priorities.sets
    rows = [
        (metric.name, [Entry(f"{each.weights.get(metric, 0):g}") for each in sets])
        for metric in dict.fromkeys(metric for each in sets for metric in each.weights)
        if any(each.weights.get(metric) for each in sets)
    ]
    limits = ("; ".join(limit_text(limit, units) for limit in each.limits) for each in sets)
    rows.append(("Limits", [Entry(text or "none", wordy=True) for text in limits]))
    return Listing(
        "Each group's weights", [Entry("Objective"), *(Entry(s.name) for s in sets)], rows
    )
