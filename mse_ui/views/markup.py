"""HTML from templates, which escape everything put into them."""

from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from mse_ui.styles import shade_colour, style_of

_environment = Environment(
    loader=PackageLoader("mse_ui"),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
)
_environment.globals |= {"style_of": style_of, "shade_colour": shade_colour}


def render(template: str, **values: Any) -> str:
    return _environment.get_template(f"{template}.html").render(values)
