"""The Specifications and Rebuilding views of earlier releases, which pins and programs may name.

The page sends their addresses on to Catch limits. A briefing or a figure gets a part of its memo.
"""

from typing import TYPE_CHECKING, Any

from mse_core import Comparison, checks
from mse_ui.limits.settings import PLAN, MemoSettings, of_comparison
from mse_ui.views.display import Display, Setting, from_json
from mse_ui.views.markup import render_part
from mse_ui.views.scene import Scene
from mse_ui.views.view import View

if TYPE_CHECKING:
    from mse_ui.limits.memo_blocks import Document

PROJECTION = Setting(
    "projection",
    "Projection",
    check=lambda _, text: checks.table("projection", from_json("projection", text)),
    look="form",
)


def settings_of(comparison: Comparison, display: Display) -> MemoSettings:
    form = from_json("projection", display.own["projection"]) or {}
    values: dict[str, Any] = {"units": display.units}
    if display.view == "rebuilding":
        values |= {"proposal": PLAN, "chance": form.get("chance", MemoSettings.chance)}
    elif "years" in form:
        years = {"assessment_interval": form["years"]}
        comparison = comparison.changed(
            assume=comparison.assume | years, factors={"interval": "usual"}
        )
    return of_comparison(comparison, display.focused(comparison), **values)


def _document(scene: Scene) -> "Document":
    from mse_core import run
    from mse_ui.limits.memo import Memo
    from mse_ui.limits.memo_blocks import Document  # it needs SciPy, which is slow to import

    if "document" not in scene.memo:
        scene.memo["document"] = Document(Memo(settings_of(scene.comparison, scene.display), run))
    return scene.memo["document"]


SPECIFICATIONS, REBUILDING = (
    View(
        view_id,
        "Catch limits",
        lambda scene: " ".join([*_document(scene).rules, *_document(scene).assumptions]),
        figure=lambda scene: _document(scene).chart(scene.width),
        above=lambda scene: render_part("limits/parts", "tables", document=_document(scene)),
        answer=lambda scene: [f"{_document(scene).limits_heading}.", *_document(scene).warnings],
        settings=(PROJECTION,),
        simulated=False,
        by_panel=False,
    )
    for view_id in ("specifications", "rebuilding")
)
