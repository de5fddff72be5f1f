"""Naming the kinds of file that are not read, so that a refusal says what is wrong."""

import re
from collections.abc import Iterable
from typing import Any

from mse_core.errors import InputError

FORMATS_READ = (
    "a WHAM fit, Stock Synthesis's Report.sso, BAM's or ASAP3's .rdat, or ASAP3's .dat; or put "
    "the figures in the template"
)
BY_BYTES = {
    rb"%PDF": "a PDF document",
    rb"\x89PNG|\xff\xd8\xff|GIF8": "a picture",
    rb"PK.*word/": "a Word document",
    rb"PK.*opendocument": "an OpenDocument file, which can be saved as .xlsx",
    rb"\x89HDF|CDF[\1\2]": "a NetCDF or HDF file",
    rb"\x28\xb5\x2f\xfd": "a file compressed with zstd",
    rb".{257}ustar": "a tar archive",
}
BY_TEXT = {
    r"\A\s*Age Structured Assessment Program": "ASAP's text report",
    r"\A# Number of parameters\s*=": "an ADMB parameter file",
    r"\A\s*index\s+name\s+value\s+std": "an ADMB table of standard errors",
    r"(?i)#_?(StartYr|styr)\b.*#_?(EndYr|endyr)\b": "an input file of Stock Synthesis",
    r"\A\s*AGEPRO": "an AGEPRO projection file",
    r"\A\s*(#\s*)?VPA/ADAPT": "a VPA file",
    r"(?i)\A\s*<(!doctype html|html)": "a web page",
}
# By names that the R list has.
BY_NAMES = {
    ("pl", "conf"): "a SAM fit",
    ("n_ages", "agg_catch"): "a WHAM input that has not been fitted",
    ("data", "par", "map"): "a WHAM input that has not been fitted",
    ("FLStock",): "an FLStock of FLR",
    ("SS_version",): "the list that r4ss makes of a Report.sso",
    ("inp", "par.fixed"): "a SPiCT fit",
}


def name_of_file(start: bytes, text: str) -> str | None:
    """Return a name for the file's kind, if its start shows it to be one that is not read."""
    found = [name for mark, name in BY_BYTES.items() if re.match(mark, start, re.DOTALL)]
    found += [name for mark, name in BY_TEXT.items() if re.search(mark, text, re.DOTALL)]
    return next(iter(found), None)


def name_of_r_object(objects: Iterable[Any]) -> str:
    for each in (each for each in objects if isinstance(each, dict)):
        for keys, name in BY_NAMES.items():
            if each.keys() >= set(keys):
                return name
        if re.search(r"(?i)vpa|adapt", f"{list(each)} {each.get('info', each.get('program'))}"):
            return "the output of a VPA"
    return "R data from another program, such as a VPA"


def not_read(file: str, kind: str) -> InputError:
    return InputError(
        f"The file {file}", None, FORMATS_READ, problem=f"is {kind}, which is not read"
    )
