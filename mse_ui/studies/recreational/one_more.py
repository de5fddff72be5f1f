"""One more day, fish or inch: the paired change from the smallest steps that a council takes."""

from dataclasses import replace

from mse_core.analysis.estimates import Estimate
from mse_core.recreational.inputs import COAST, STATES
from mse_core.studies.recreational.small_changes import with_small_changes
from mse_ui.studies.recreational.state_settings import STATE
from mse_ui.text.numbers import Scale
from mse_ui.text.sentences import in_sentence, listed
from mse_ui.views.scene import Scene
from mse_ui.views.scores import ScoreTable, column_of, table_of
from mse_ui.views.table import tables_figure, tables_markup
from mse_ui.views.view import View

METRICS = ("harvest", "dead_discards", "trips", "consumer_surplus_change", "p_keep_one")
TOLD = {
    "inch_lower": "A minimum an inch lower",
    "one_more_fish": "One more fish in the bag",
    "close_later": "Closing a day later",
}


def tables(scene: Scene) -> list[ScoreTable]:
    display = replace(scene.display, mode="difference", sort="", units="lb")
    study = scene.comparison.study
    places = dict.fromkeys((display.own["state"], COAST))
    return [
        table_of(
            " · ".join(
                filter(
                    None, [f"The change for {STATES.get(place, 'the whole coast')}", group.title]
                )
            ),
            [column_of(group.part(place), study.metric(name), display) for name in METRICS],
            display,
            scene.comparison.options,
        )
        for group in scene.groups
        for place in places
    ]


def _size(scale: Scale, change: Estimate) -> str:
    return scale.with_unit(scale.text(abs(change.value), scale.decimals([change])))


def answer(scene: Scene) -> list[str]:
    title, columns, _ = tables(scene)[0]
    sentences, place = list[str](), title.removeprefix("The change for ")
    for option_id, name in TOLD.items():
        changes = [
            f"{'adds' if change.sign > 0 else 'takes'} {_size(column.scale, change)} "
            f"{'to' if change.sign > 0 else 'off'} the {in_sentence(column.name)}"
            for column in columns[:2]
            if (change := column.estimates[option_id]).sign
        ]
        text = f"{name} {listed(changes) if changes else 'makes no clear difference'}."
        sentences.append(text if sentences else f"Each year, for {place}, {in_sentence(text)}")
    return [*sentences, "A day that was closed in 2019 counts for too little here."]


def guide(scene: Scene) -> str:
    return (
        "Each row changes the baseline's rules by one step, in the state chosen or in all of them, "
        "and compares the two in the same future. The changes are long-run ones, after the stock "
        "has responded. That is why a larger bag can leave fewer trips with a fish: few anglers "
        "fill their bag, and the stock is a little smaller for all. Of two bags, only the one for "
        "smaller fish changes. Effort is scaled from the trips of 2019, so a day that was closed "
        "then counts for too little, and one in a half-month with no trips for nothing."
    )


ONE_MORE = View(
    "one-more",
    "One more…",
    guide,
    ("errors",),
    above=lambda scene: tables_markup(
        replace(scene, display=replace(scene.display, focus=scene.baseline.id, mode="difference")),
        tables(scene),
        sortable=False,
    ),
    image=lambda scene: tables_figure(scene, tables(scene)),
    scores=tables,
    answer=answer,
    ignores=("focus",),
    settings=(STATE,),
    derive=lambda comparison, display: with_small_changes(
        comparison, comparison.baseline, display.own["state"]
    ),
)
