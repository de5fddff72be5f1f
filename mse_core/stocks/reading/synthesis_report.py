"""The sections of a Stock Synthesis 3.30 report, as tables of words."""

import re
from collections.abc import Iterator

import numpy as np

from mse_core.errors import InputError
from mse_core.stocks.dynamics import Vector

SECTION = re.compile(r"^ *([A-Za-z]\S*) +report:[0-9]+", re.MULTILINE)
# Before 3.30.16 a title stood alone, so the sections that bound those read must be known by name.
TITLES = """DEFINITIONS LIKELIHOOD Input_Variance_Adjustment PARAMETERS DERIVED_QUANTITIES
MGparm_By_Year_after_adjustments RECRUITMENT_DIST MORPH_INDEXING MOVEMENT EXPLOITATION CATCH
TIME_SERIES SPR_SERIES Kobe_Plot SPAWN_RECRUIT INDEX_1 INDEX_2 INDEX_3 DISCARD_OUTPUT FIT_LEN_COMPS
FIT_AGE_COMPS LEN_SELEX AGE_SELEX ENVIRONMENTAL_DATA TAG_Recapture NUMBERS_AT_AGE BIOMASS_AT_AGE
NUMBERS_AT_LENGTH BIOMASS_AT_LENGTH F_AT_AGE CATCH_AT_AGE DISCARD_AT_AGE BIOLOGY Natural_Mortality
AGE_SPECIFIC_K Growth_Parameters Seas_Effects Biology_at_age_in_endyr MEAN_SIZE_TIMESERIES
AGE_LENGTH_KEY AGE_AGE_KEY SELEX_database SPR/YPR_Profile GLOBAL_MSY Dynamic_Bzero"""
BARE_SECTION = re.compile(rf"^ *({'|'.join(TITLES.split())})(?=\s)", re.MULTILINE)
PROFILE = "SPR/YPR_Profile"
CLOSING = ("Dynamic_Bzero", PROFILE, "GLOBAL_MSY")  # a report that lists one of these ends in one
READ = (
    *("DEFINITIONS", "PARAMETERS", "DERIVED_QUANTITIES", "TIME_SERIES", "AGE_SELEX"),
    *("NUMBERS_AT_AGE", "CATCH_AT_AGE", "Natural_Mortality"),
)
WANTED = "a Report.sso with detailed output, which starter.ss turns on"

Row = dict[str, str]


class Report:
    def __init__(self, text: str, file: str) -> None:
        self.text, self.file = text, file
        starts = list(SECTION.finditer(text))
        if not starts:
            # The list of contents, which names each section once more, comes before the last title.
            body = [each.start() for each in BARE_SECTION.finditer(text) if each[1] == READ[0]]
            starts = list(BARE_SECTION.finditer(text, body[-1] if body else len(text)))
        ends = [each.start() for each in starts[1:]] + [len(text)]
        spans = [
            (each[1], slice(each.start(), end)) for each, end in zip(starts, ends, strict=False)
        ]
        self.spans = dict(reversed(spans))  # the first of any that is repeated
        self._rows: dict[str, list[Row]] = {}
        self.last = spans[-1][0] if spans else ""

    def is_cut_short(self) -> bool:
        listed = {*re.findall(r"^Y +(\S+) +report:", self.text, re.MULTILINE)}
        last_line = self.text.rpartition("\n")[2].strip()
        is_mid_line = (
            bool(last_line) and not last_line.startswith("#") and last_line[-1] not in "#."
        )
        if self.last == PROFILE and "#Profile 7" not in self.section(PROFILE):
            return True
        if self.last in CLOSING or not self.last:
            is_mid_row = is_mid_line and not last_line[-1].isalpha()  # it may end in a remark
            return is_mid_row if self.last else is_mid_line or bool(listed)
        is_promised = listed & {CLOSING[0], *READ} - self.spans.keys()
        is_profiled = PROFILE in listed and "SSB_SPR" in self.text
        return is_mid_line or bool(is_promised) or is_profiled or self._stops_in_table(bool(listed))

    def _stops_in_table(self, has_contents: bool) -> bool:
        """Only a report that was trimmed by hand ends in a table that is read, at its last row."""
        if self.last not in READ:
            return False
        if has_contents or not SECTION.search(self.text) or self.last in READ[:3]:
            return True
        *_, last = {}, *self.rows(self.last)
        wanted = {"Yr": "End_year", "Sex": "N_sexes"}
        found = self.numbers(self.last, [last.get(key, "0") for key in wanted])
        return any(found < [self.defined(label) for label in wanted.values()])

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

    def rows(self, name: str, heading: str = "Yr", after: str = "") -> Iterator[Row]:
        """Yield the rows of a section's first table with this heading, after any subtitle."""
        text = self.section(name)
        lines = map(str.split, text[max(text.find(after), 0) :].splitlines()[1:])
        headings = next((words for words in lines if heading in words and len(words) > 4), [])
        for words in lines:
            if words == headings:  # another table of the same kind starts
                return
            if len(words) == len(headings):
                yield dict(zip(headings, words, strict=True))

    def tables(
        self, name: str, ages: range, keys: tuple[str, ...], **wanted: str
    ) -> dict[tuple[str, ...], dict[int, Vector]]:
        """Return values at age by year, for each value of the `keys` columns in the wanted rows."""
        found: dict[tuple[str, ...], dict[int, Vector]] = {}
        if name not in self._rows:
            self._rows[name] = list(self.rows(name))
        for row in self._rows[name]:
            if all(row.get(key, value) == value for key, value in wanted.items()):
                values = self.numbers(name, [row.get(key, "") for key in ("Yr", *map(str, ages))])
                group = found.setdefault(tuple(row.get(key, "1") for key in keys), {})
                group[int(values[0])] = values[1:]
        return found


def by_year(listed: dict[int, Vector], years: range) -> Vector:
    """A year with no row takes the one before it, since some tables list only the changes."""
    known = sorted(listed)
    places = np.maximum(np.searchsorted(known, years, side="right") - 1, 0)
    return np.array([listed[known[place]] for place in places])
