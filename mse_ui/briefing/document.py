"""The briefing as one HTML file, from which the Word file is made too."""

import base64
import re
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import count, islice
from typing import Any

from markupsafe import escape

from mse_core import ProductError
from mse_ui.address import Address
from mse_ui.address.saved import address_toml
from mse_ui.briefing.sections import Section, usual_title
from mse_ui.briefing.word import word_document
from mse_ui.formats.embedded import embedded
from mse_ui.text.sentences import caveats, scope, versions
from mse_ui.text.terms import terms_in
from mse_ui.views.headline import key_figures
from mse_ui.views.markup import render
from mse_ui.views.typeface import with_typeface

PNG = b"\x89PNG\r\n\x1a\n"
TABLE = re.compile(r'(?:<h2>([^<]*)</h2>\s*)?(?=<div class="scroller")')


def _captioned(markup: str, name: str, numbers: Iterator[int]) -> str:
    """Number a view's tables, and put its other headings under that of its section."""

    def caption(found: re.Match[str]) -> str:
        return f'<p class="caption">Table {next(numbers)}. {found[1] or escape(name)}</p>'

    pieces = re.split(r'(?<=<div class="scroller")', markup)
    return "".join(TABLE.sub(caption, piece, count=1) for piece in pieces).replace("h2>", "h3>")


def today() -> str:
    return f"{date.today().day} {date.today():%B %Y}"


def checked_images(images: Sequence[bytes] | None, wanted: int) -> list[str]:
    """Return them in Base64. None stands for figures that could not be drawn."""
    if images is not None and (len(images) != wanted or not all(i.startswith(PNG) for i in images)):
        raise ProductError("The figures did not all arrive. Try again.")
    return [base64.b64encode(each).decode() for each in images or ()]


def as_file(markup: str, ending: str) -> bytes:
    return word_document(markup) if ending == "docx" else with_typeface(markup).encode()


def is_plain(section: Section) -> bool:
    """Whether its results are those of the comparison itself."""
    return section.address.view.simulated and not section.address.view.derive


def briefing_html(
    address: Address, sections: Sequence[Section], images: Sequence[bytes] | None
) -> str:
    """`images` are the sections' figures, in order, as PNG."""
    study, tables = address.comparison.study, count(2)  # the first table is the summary's
    encoded = enumerate(checked_images(images, sum(len(each.figures) for each in sections)), 1)
    parts: list[dict[str, Any]] = []
    for section in sections:
        view, scene = section.address.view, section.scene
        name = "Scores of every option" if view.id == "table" else view.name
        parts.append(
            {
                "name": name,
                "heading": section.note or name,
                "warning": section.warning,
                "scope": scope(section.results),
                "sentences": view.answer(scene),
                "above": _captioned(view.above(scene), name, tables),
                "images": list(islice(encoded, len(section.figures))),
                "is_undrawn": images is None and bool(section.figures),
                "guide": view.guide(scene),
                "below": _captioned(view.below(scene), name, tables),
            }
        )
    lead = next(filter(is_plain, sections), sections[0])
    comparisons = [each.address.comparison for each in sections]
    scenarios = [scenario for each in comparisons for scenario in each.scenarios]
    values = {
        "study": study,
        "title": address.display.title or usual_title(lead.address),
        "date": today(),
        "scene": lead.scene,
        "lead": parts[sections.index(lead)],
        "figures": key_figures(lead.scene) if is_plain(lead) else [],
        "cautions": study.cautions(scenarios),
        "options": {
            o: s.scene
            for s in reversed(sections)
            for o in (*s.scene.pair, *s.address.comparison.options)
        },
        "parts": parts,
        "caveats": dict.fromkeys(text for each in comparisons for text in caveats(each)),
        "disagreements": study.disagreements_in(scenarios),
        "versions": versions(study),
    }
    text = re.sub("<[^>]*>", " ", render("briefing", terms={}, settings="", **values))
    return render(
        "briefing", terms=terms_in(text), settings=embedded(address_toml(address)), **values
    )
