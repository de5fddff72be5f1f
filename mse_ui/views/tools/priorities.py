"""What matters to you? The options, ranked by one's own weights."""

import numpy as np

from mse_core.analysis.bootstrap import scores_of
from mse_core.analysis.priorities import HIGHEST_WEIGHT, MOST_SETS, Priorities
from mse_core.analysis.ranking import BEST, Ranking, common_ground, rank
from mse_core.studies.declarations import Metric, Study
from mse_ui.text.numbers import scale_of
from mse_ui.text.sentences import limit_text, listed, metric_phrase, named
from mse_ui.views.canvas import CHARACTER, Figure, grid, plain, series
from mse_ui.views.display import Setting, from_json
from mse_ui.views.markup import render
from mse_ui.views.scene import Scene
from mse_ui.views.styles import INK, OBJECTIVE_COLOURS
from mse_ui.views.tools import ranking_tables
from mse_ui.views.tools.forms import starting_values
from mse_ui.views.tools.listing import listings_markup
from mse_ui.views.view import Tool, View

ROW = 27  # pixels
CLEAR_LEAD = 0.75  # the share of other seeds on which a winner must still be first
SCALING = (
    "Each objective is scaled from 0, for the worst of the options compared, to 100, for the best. "
    "So a small gap counts as much as a large one, and adding an option can rescale the rest."
)
PATTERNS = ("", "/", ".", "x", "-", "\\", "+")


def read(study: Study, text: str) -> Priorities:
    return Priorities.parse(study, from_json("priorities", text))


def ranked(scene: Scene) -> tuple[Priorities, list[Ranking | None]]:
    if "ranked" not in scene.memo:
        priorities = read(scene.comparison.study, scene.display.own["priorities"])
        scene.memo["ranked"] = priorities, rank(scene.groups, priorities)
    return scene.memo["ranked"]


def shown(scene: Scene) -> Ranking | None:
    priorities, rankings = ranked(scene)
    return rankings[priorities.shown]


def figure(scene: Scene) -> Figure | None:
    if (ranking := shown(scene)) is None:
        return None
    order = ranking_tables.every_option(ranking)
    names, rows = [ranking.options[index].name for index in order], list(range(len(order)))
    left = min(20 + CHARACTER * max(map(len, names)), 0.34 * scene.width)
    labels = [plain(name, left - 8) for name in names]
    for row, index in enumerate(order):
        if (option := ranking.options[index]) in scene.pair:
            labels[row] = (
                f'<b><span style="color:{scene.style(option).colour}">{labels[row]}</span></b>'
            )
    height = len(rows) * max(ROW, 18 * max(label.count("<br>") + 1 for label in labels))
    legend = [metric.name for metric in ranking.weights]
    drawn, [panel] = grid([""], scene.width, height=height, left=left, legend=legend)
    drawn["layout"] |= {"barmode": "stack", "bargap": 0.25}
    panel.axes(
        {"title": "Weighted score", "range": [0, 1.14 * BEST], "tickvals": [0, 25, 50, 75, 100]},
        {"range": [len(rows) - 0.5, -0.5], "tickvals": rows, "ticktext": labels, "showgrid": False},
    )
    for metric, parts in ranking.contributions.items():
        number = scene.comparison.study.allowed_objectives.index(metric)
        marker = {
            "color": OBJECTIVE_COLOURS[number % len(OBJECTIVE_COLOURS)],
            "opacity": [0.25 if ranking.broken[index] else 1 for index in order],
            "line": {"color": "white", "width": 1},
            "pattern": {"shape": PATTERNS[number % len(PATTERNS)], "fillmode": "overlay"},
        }
        bars = {"type": "bar", "orientation": "h", "x": series(parts[order]), "y": rows}
        named_bars = {"name": plain(metric.name), "hovertemplate": "%{x:.0f} points"}
        panel.add(bars | named_bars | {"marker": marker}, in_legend=True)
    for row, index in enumerate(order):
        total = float(ranking.totals[index])
        text = f"{total:.0f}, ruled out" if ranking.broken[index] else f"{total:.0f}"
        inside = total > 70 and ranking.broken[index]
        look = {"xanchor": "right" if inside else "left", "font": {"color": INK}}
        panel.note(text, total, row, "xy", **look)
    return drawn


def answer(scene: Scene) -> list[str]:
    (priorities, rankings), ranking = ranked(scene), shown(scene)
    noun = scene.comparison.study.option_noun
    if ranking is None:
        return ["Give at least one objective, and one case, a weight above 0."]
    whose = f"For {ranking.weight_set.name}" if priorities.sets[1:] else "With these weights"
    if ranking.order:
        first = [ranking.options[index] for index in ranking.order if ranking.place(index) == 1]
        likeliest = max(ranking.order, key=lambda index: ranking.chance_first[index])
        if not first[1:] and ranking.chance_first[ranking.order[0]] < CLEAR_LEAD:
            rival = next((i for i in (likeliest, *ranking.order) if ranking.place(i) > 1), None)
            first += [] if rival is None else [ranking.options[rival]]
            verb = "are too close to call for first place"
        else:
            verb = "tie for first" if first[1:] else "comes first"
        sentences = [f"{whose}, {named(first)} {verb}."]
        tippings = filter(None, map(ranking.tipping, ranking.weights))
        weights = ranking.weight_set.weights
        tip = min(tippings, key=lambda t: abs(t.weight - weights[t.metric]), default=None)
        if tip and not first[1:] and round(tip.weight) != weights[tip.metric]:
            sentences.append(
                f"{named([tip.rival])} draws level if the weight of {metric_phrase(tip.metric)} "
                f"goes from {weights[tip.metric]:g} to {tip.weight:.0f}."
            )
    else:
        sentences = [f"{whose}, the limits rule out every {noun}."]
    if len(voting := list(filter(None, rankings))) > 1:
        if losses := common_ground(voting):
            index, loss = next(iter(losses.items()))
            sentences.append(
                f"{named([ranking.options[index]])} is the easiest for all to live with: no group "
                f"gives up more than {loss:.0f} points."
            )
        else:
            sentences.append(f"No {noun} keeps to every group's limits.")
    return sentences


def tables(scene: Scene) -> str:
    (priorities, rankings), ranking = ranked(scene), shown(scene)
    listings = []
    if len(voting := list(filter(None, rankings))) > 1:
        listings.append(ranking_tables.side_by_side(voting))
    if ranking:
        listings += [ranking_tables.standings(ranking), ranking_tables.tippings(ranking)]
    if priorities.sets[1:]:
        listings.append(ranking_tables.every_weight(priorities, scene.display.units))
    return listings_markup(scene, *listings)


def guide(scene: Scene) -> str:
    parts = [f"{SCALING} The score is the weighted mean."]
    if (ranking := shown(scene)) is None:
        return parts[0]
    if limits := ranking.weight_set.limits:
        texts = listed(limit_text(limit, scene.display.units) for limit in limits)
        parts.append(f"The limits, which must hold in every case, are {texts}.")
    if len(scene.groups) > 1:
        pairs = zip(ranking.cases, ranking.shares, strict=True)
        shares = "; ".join(f"{case.title} {share:.0%}" for case, share in pairs)
        parts.append(
            f"Each case is scaled apart, then weighted by its plausibility: {shares}. Regret is "
            "the furthest that an option falls behind the best in any one case."
        )
    else:
        parts.append("With several scenarios, the worst case and regret are shown too.")
    return " ".join(parts)


def _span(scene: Scene, metric: Metric) -> str:
    """From the worst option to the best, which is what a weight puts at stake."""
    scores = scores_of(scene.groups, metric)
    if np.isnan(scores).all():
        return "no score"
    scale = scale_of(metric, scene.display.units)
    decimals = scale.decimals(e for case in scene.groups for e in case.estimates(metric).values())
    extremes = (np.nanmean(each.reduce(scores, axis=1)) for each in (np.fmin, np.fmax))
    ends = tuple(extremes)[:: metric.direction]
    return scale.with_unit(" to ".join(scale.text(float(end), decimals) for end in ends))


def form(scene: Scene) -> str:
    priorities = ranked(scene)[0]
    settings, chosen = priorities.settings(), priorities.sets[priorities.shown]
    names = (f"Group {number}" for number in range(len(priorities.sets) + 1, 99))
    name = next(each for each in names if each not in [other.name for other in priorities.sets])
    added = [*settings["sets"], chosen._replace(name=name).settings()]
    kept = [each.settings() for each in priorities.sets if each is not chosen]
    return render(
        "priorities",
        priorities=priorities,
        chosen=chosen,
        with_another=len(added) <= MOST_SETS and settings | {"sets": added, "shown": len(kept) + 1},
        without=kept and settings | {"sets": kept, "shown": 0},
        spans={metric: _span(scene, metric) for metric in chosen.weights},
        highest=HIGHEST_WEIGHT,
        cases=scene.groups if len(scene.groups) > 1 else [],
        starts=starting_values(scene),
        units=scene.display.units,
    )


PRIORITIES = Tool(
    View(
        "priorities",
        "What matters to you?",
        guide,
        figure=figure,
        below=tables,
        answer=answer,
        settings=(Setting("priorities", "Priorities", check=read, look="form"),),
        form=form,
        by_panel=False,
    ),
    lambda study: study.ranks_options,
)
