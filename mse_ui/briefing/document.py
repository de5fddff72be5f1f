"""The briefing as one HTML file, from which the Word file is made too."""

import base64
from collections.abc import Sequence
from datetime import date
from typing import Any

from mse_core import ProductError
from mse_ui.address import Address
from mse_ui.address.saved import address_toml
from mse_ui.briefing.sections import Section
from mse_ui.text.sentences import caveats, mishaps, scope, versions
from mse_ui.views.markup import render

PNG = b"\x89PNG\r\n\x1a\n"


def _demoted(markup: str) -> str:
    """A view's headings sit under that of its section."""
    return markup.replace("h2>", "h3>")


def briefing_html(address: Address, sections: Sequence[Section], images: Sequence[bytes]) -> str:
    """`images` are the sections' figures, in order, as PNG."""
    wanted = sum(len(section.figures) for section in sections)
    if len(images) != wanted or not all(image.startswith(PNG) for image in images):
        raise ProductError("The briefing's figures did not all arrive. Try again.")
    study, encoded = address.comparison.study, (base64.b64encode(each).decode() for each in images)
    parts: list[dict[str, Any]] = [
        {
            "name": view.name,
            "note": section.note,
            "scope": scope(section.results),
            "sentences": view.answer(scene),
            "above": _demoted(view.above(scene)),
            "images": [next(encoded) for _ in section.figures],
            "guide": view.guide(scene),
            "below": _demoted(view.below(scene)),
        }
        for section in sections
        for view, scene in [(section.address.view, section.scene)]
    ]
    # Several views of one comparison give one answer, which is told once.
    summary = dict.fromkeys(
        (part["scope"], part["sentences"][0], " ".join(part["sentences"][1:])) for part in parts
    )
    options = {
        o: each.address.comparison for each in sections for o in each.address.comparison.options
    }
    counted = dict.fromkeys(mishaps(section.results) for section in sections)
    warned = dict.fromkeys(text for each in sections for text in caveats(each.address.comparison))
    today = date.today()
    return render(
        "briefing",
        study=study,
        date=f"{today.day} {today:%B %Y}",
        summary=summary,
        options=options,
        parts=parts,
        caveats=[*warned, *filter(None, counted), *study.remarks()],
        versions=versions(study),
        settings=address_toml(address),
    )
