"""The sections of a Stock Synthesis 3.30 report, as tables of words."""

import re
from collections.abc import Iterator

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.dynamics import Vector

SECTION = re.compile(r"^([A-Za-z]\S*) +report:[0-9]+", re.MULTILINE)
WANTED = "a Report.sso with detailed output, which starter.ss turns on"

Row = dict[str, str]


class Report:
    def __init__(self, text: str, file: str) -> None:
        self.text, self.file = text, file
        starts = list(SECTION.finditer(text))
        ends = [each.start() for each in starts[1:]] + [len(text)]
        self.spans = {
            each[1]: slice(each.start(), end) for each, end in zip(starts, ends, strict=False)
        }

    def section(self, name: str) -> str:
        if name not in self.spans:
            raise InputError(f"the section {name} of {self.file}", None, WANTED)
        return self.text[self.spans[name]]

    def number(self, name: str, label: str) -> float | None:
        """Return the number after a label that starts a line, or follows the line's own number."""
        pattern = rf"^ *(?:[0-9]+ +)?{re.escape(label)}:? +(\S+)"
        found = re.search(pattern, self.section(name), re.MULTILINE)
        return float(self.numbers(name, [found[1]])[0]) if found else None

    def defined(self, label: str) -> float:
        if (found := self.number("DEFINITIONS", label)) is None:
            raise InputError(f"{label} in {self.file}", None, WANTED)
        return found

    def numbers(self, name: str, words: list[str]) -> Vector:
        try:
            if np.isfinite(found := np.array(words, float)).all():
                return found
        except ValueError:
            pass
        raise InputError(f"a row of {name} in {self.file}", " ".join(words), "numbers")

    def rows(self, name: str) -> Iterator[Row]:
        """Yield the rows of a section's first table, by its headings."""
        lines = map(str.split, self.section(name).splitlines()[1:])
        headings = next((words for words in lines if "Yr" in words and "Seas" in words), [])
        return (
            dict(zip(headings, words, strict=True))
            for words in lines
            if len(words) == len(headings)
        )

    def by_age(
        self, name: str, years: range, ages: int, keys: tuple[str, ...], **wanted: str
    ) -> dict[tuple[str, ...], Vector]:
        """Return a [year, age] table for each value of the `keys` columns, from the wanted rows.

        A year with no row takes the one before it, since some tables list only the changes.
        """
        found: dict[tuple[str, ...], dict[float, Vector]] = {}
        for row in self.rows(name):
            if all(row.get(key, value) == value for key, value in wanted.items()):
                words = [row.get(key, "") for key in ("Yr", *map(str, range(ages)))]
                year, *values = self.numbers(name, words)
                group = found.setdefault(tuple(row.get(key, "1") for key in keys), {})
                group[year] = np.array(values)
        if not found:
            raise InputError(f"the table {name} of {self.file}", None, WANTED)
        tables = {}
        for group_key, by_year in found.items():
            listed = sorted(by_year)
            places = np.maximum(np.searchsorted(listed, years, side="right") - 1, 0)
            tables[group_key] = np.array([by_year[listed[place]] for place in places])
        return tables
