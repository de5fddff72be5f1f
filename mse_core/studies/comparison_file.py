"""Comparison files: a comparison's settings, as TOML."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from mse_core.errors import InputError
from mse_core.studies.comparison import Comparison
from mse_core.studies.migrations import before_assumptions
from mse_core.toml import LARGEST_FILE, compact_toml, parse_toml
from mse_core.version import __version__

FORMAT = 2  # a file with no `format` key is of format 1, unless it has `assume`
PAGE_KEYS = ("display", "pins", "memo")  # how the dashboard shows it, which changes no result


def read_comparison(path: str | Path) -> Comparison:
    return comparison_of(read_settings(Path(path)))


def comparison_of(settings: Mapping[str, Any]) -> Comparison:
    return Comparison.from_settings({k: v for k, v in settings.items() if k not in PAGE_KEYS})


def read_settings(path: Path) -> dict[str, Any]:
    return parse_settings(read_bytes(path, LARGEST_FILE), path.name)


def read_bytes(path: Path, most: int) -> bytes:
    """Return at most one byte more than `most`, so that the caller can refuse a larger file."""
    try:
        with path.open("rb") as file:
            return file.read(most + 1)
    except OSError as error:
        raise InputError("file", str(path), f"a readable file ({error.strerror})") from None


def parse_settings(content: bytes, name: str) -> dict[str, Any]:
    settings = parse_toml(content, name)
    if (found := settings.pop("format", 1)) not in (1, FORMAT):
        raise InputError("format", found, f"1 or {FORMAT}, or a later release of MSE Explorer")
    return before_assumptions(settings) if found == 1 else settings


def comparison_toml(comparison: Comparison, **page: Any) -> str:
    settings = {k: v for k, v in (comparison.given_settings() | page).items() if v not in ({}, [])}
    heading = f"# MSE Explorer {__version__}, model version {comparison.study.version}\n"
    return heading + compact_toml({"format": FORMAT, **settings})
