"""Comparison files: a comparison's settings, as TOML."""

import codecs
import tomllib
from pathlib import Path
from typing import Any

import tomli_w

from mse_core.errors import InputError
from mse_core.studies.comparison import Comparison
from mse_core.version import __version__

FORMAT = 1  # a file without a `format` key is of format 1
LARGEST_FILE = 200_000  # bytes


def read_comparison(path: str | Path) -> Comparison:
    return Comparison.from_settings(read_settings(Path(path)))


def read_settings(path: Path) -> dict[str, Any]:
    try:
        with path.open("rb") as file:
            return parse_settings(file.read(LARGEST_FILE + 1), path.name)
    except OSError as error:
        raise InputError("file", str(path), f"a readable file ({error.strerror})") from None


def parse_settings(content: bytes, name: str) -> dict[str, Any]:
    if len(content) > LARGEST_FILE:
        raise InputError("file", name, f"a comparison file of at most {LARGEST_FILE:,} bytes")
    wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    try:
        text = content.decode("utf-16" if wide else "utf-8-sig")
        settings = tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except UnicodeDecodeError as error:
        line = content[: error.start].count(b"\n") + 1
        raise InputError("file", name, f"text saved as UTF-8 (line {line} is not)") from None
    except (ValueError, RecursionError) as error:
        raise InputError("file", name, f"valid TOML ({error})") from None
    if (found := settings.pop("format", FORMAT)) != FORMAT:
        raise InputError("format", found, f"{FORMAT}, or a later release of MSE Explorer")
    return settings


def comparison_toml(comparison: Comparison) -> str:
    settings = {key: value for key, value in comparison.settings().items() if value != {}}
    heading = f"# MSE Explorer {__version__}, model version {comparison.study.version}\n"
    return heading + tomli_w.dumps({"format": FORMAT, **settings})
