"""Reading a number as people type it. The page, files and flags all use this."""

import re
import unicodedata
from typing import Literal, TypeAlias

from mse_core.units import KILOGRAMS_PER_POUND, PER_METRIC_TON

Measure: TypeAlias = Literal["plain", "fraction", "inches", "tons"]

LONGEST_NUMBER = 60  # characters
# What may follow a number, and what it multiplies the number by.
SUFFIXES: dict[Measure, dict[str, float]] = {
    "plain": {"thousand": 1e3, "million": 1e6},
    "fraction": {"%": 0.01, "percent": 0.01},
    "inches": dict.fromkeys(("inches", "inch", "in.", "in", '"', "''", "″", "”", "“"), 1.0),
    "tons": {
        **dict.fromkeys(("million lb", "million pounds", "mlb"), 1 / PER_METRIC_TON["mlb"]),
        **dict.fromkeys(("lb", "lbs", "pounds"), KILOGRAMS_PER_POUND / 1e3),
        **dict.fromkeys(("metric tons", "tonnes", "mt", "t"), 1.0),
    },
}
PLAIN = re.compile(r"([0-9]+\.?[0-9]*|\.[0-9]+)(e[+-]?[0-9]{1,3})?")
GROUPED = re.compile(r"[1-9][0-9]{0,2}(?P<mark>[, '])[0-9]{3}((?P=mark)[0-9]{3})*(\.[0-9]+)?")
DECIMAL_COMMA = re.compile(
    r"([0-9]*|[1-9][0-9]{0,2}(?P<mark>[. '])[0-9]{3}((?P=mark)[0-9]{3})*),[0-9]+"
)
FRACTION = re.compile(r"(?:([0-9]+)[ -])?([0-9]+)/([1-9][0-9]*)")


def read_number(text: str, measure: Measure = "plain") -> float | None:
    """Return the number in the model's own unit, or None if the text has no one clear reading.

    A comma or a space before exactly three digits marks thousands, as in 12,500 and 12 500. Any
    other comma is a decimal point, as in 0,45.
    """
    text, factor = " ".join(text.lower().replace("\N{MINUS SIGN}", "-").split()), 1.0
    for suffix, multiplier in SUFFIXES[measure].items():
        if text.endswith(suffix):
            text, factor = text.removesuffix(suffix).rstrip(), multiplier
            break
    if text.startswith(("-", "+")):
        text, factor = text[1:], -factor if text[0] == "-" else factor
    size = _unsigned(text) if len(text) <= LONGEST_NUMBER else None
    # Rounded, so that 45% is exactly the 0.45 that has the same cache key.
    return size if size is None or factor == 1 else float(f"{size * factor:.14g}")


def _unsigned(text: str) -> float | None:
    if text and unicodedata.name(text[-1], "").startswith("VULGAR FRACTION"):
        spelt = unicodedata.normalize("NFKC", text[-1]).replace("\N{FRACTION SLASH}", "/")
        text = f"{text[:-1].strip()} {spelt}".strip()
    if PLAIN.fullmatch(text):
        return float(text)
    if GROUPED.fullmatch(text):
        return float(re.sub("[, ']", "", text))
    if DECIMAL_COMMA.fullmatch(text):
        return float(re.sub("[. ']", "", text).replace(",", "."))
    # Only a proper fraction: 171/2 is more likely a slip for 17 1/2 than a way to write 85.5.
    if (found := FRACTION.fullmatch(text)) and int(found[2]) < int(found[3]):
        return int(found[1] or 0) + int(found[2]) / int(found[3])
    return None
