"""The one typeface, Inter, which comes from an installed package."""

import base64
from functools import cache
from importlib.resources import files

FILE = "Inter[opsz,wght].ttf"


@cache
def font_bytes() -> bytes:
    return (files("fontpkg_inter") / "files" / FILE).read_bytes()


def with_typeface(page: str) -> str:
    """Return a whole HTML page with the typeface inside it."""
    source = f"url(data:font/ttf;base64,{base64.b64encode(font_bytes()).decode()})"
    face = f"@font-face {{ font-family: Inter; font-weight: 100 900; src: {source}; }}"
    return page.replace("</style>", f"{face}</style>", 1)
