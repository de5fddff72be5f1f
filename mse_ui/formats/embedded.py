"""A briefing carries its settings out of sight, so that it opens like a settings file."""

import base64
import io
import re
import zipfile
from contextlib import suppress
from typing import Any

from mse_core import InputError
from mse_core.studies.comparison_file import parse_settings
from mse_core.toml import LARGEST_FILE

BRIEFING_ENDINGS = (".docx", ".html", ".htm")
LARGEST_BRIEFING = 20_000_000  # bytes
EMBEDDED = re.compile(rb'data-mse-settings="([A-Za-z0-9+/=]+)"')


def embedded(settings: str) -> str:
    return base64.b64encode(settings.encode()).decode()


def settings_in(content: bytes, name: str) -> dict[str, Any]:
    """Return the settings in a comparison file, or in a briefing as HTML or Word."""
    if not name.lower().endswith(BRIEFING_ENDINGS):
        return parse_settings(content, name)
    with (
        suppress(zipfile.BadZipFile, OSError, EOFError, RuntimeError),
        zipfile.ZipFile(io.BytesIO(content)) as word,
    ):
        parts = [each for each in word.namelist() if each.startswith("customXml/")][:20]
        content = b"".join(word.open(each).read(2 * LARGEST_FILE) for each in parts)
    if (found := EMBEDDED.search(content)) and len(found[1]) % 4 == 0:
        return parse_settings(base64.b64decode(found[1]), name)
    raise InputError("file", name, "a comparison file, or a whole briefing made by MSE Explorer")
