"""HTML from templates, which escape everything put into them."""

from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from mse_core.analysis.score_limits import MOST_LIMITS, SENSES
from mse_ui.text.numbers import scale_of
from mse_ui.views.display import to_json
from mse_ui.views.styles import shade_colour

_environment = Environment(
    loader=ChoiceLoader([PackageLoader("mse_ui"), PackageLoader("mse_ui", "studies")]),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_environment.globals |= {"shade_colour": shade_colour, "scale_of": scale_of}
_environment.globals |= {"SENSES": SENSES, "MOST_LIMITS": MOST_LIMITS}
_environment.globals["no_figures"] = (
    "The figure is left out, since no browser was found to draw it."
)
_environment.filters["json"] = to_json


def render(template: str, **values: Any) -> str:
    return _environment.get_template(f"{template}.html").render(values)


def render_part(template: str, macro: str, **values: Any) -> str:
    return str(getattr(_environment.get_template(f"{template}.html").module, macro)(**values))
