"""Where `mse compare` sends its results, and in what form."""

import json
import math
import os
import sys
from pathlib import Path
from typing import Any

from mse_core import InputError, ProductError, Results, __version__, comparison_toml
from mse_core.analysis.summary import summary_rows
from mse_core.errors import one_of
from mse_core.writing import write_whole
from mse_ui.cli.printing import scores_text
from mse_ui.formats.csv_rows import csv_text
from mse_ui.text.sentences import caveats, diagnostics, scope, versions

FORMATS = ("table", "csv", "json")
JSON_FORMAT = 1


def choose_format(form: str | None, path: Path | None) -> str:
    if form is None:
        ending = path.suffix[1:].lower() if path else ""
        return ending if ending in FORMATS else "table"
    if form not in FORMATS:
        raise InputError("format", form, one_of(FORMATS))
    return form


def check_writable(path: Path, source: Path) -> None:
    """Before the run, so that none of it is wasted."""
    if os.path.isdir(path) or not os.access(path if os.path.exists(path) else path.parent, os.W_OK):
        raise InputError(
            "output", str(path), "a file in a folder that exists and can be written to"
        )
    if os.path.exists(path) and os.path.exists(source) and path.samefile(source):
        raise InputError("output", str(path), "another file than the comparison's own")


def write(results: Results, form: str, path: Path | None) -> None:
    if form == "table":
        text = scores_text(results)
    elif form == "json":
        text = json.dumps(json_document(results), indent=1, ensure_ascii=False) + "\n"
    else:
        text = csv_text(summary_rows(results))
        notes = (
            versions(results.comparison.study),
            scope(results),
            diagnostics(results),
            *caveats(results.comparison),
        )
        print(*notes, sep="\n", file=sys.stderr)
    deliver(text, form, path, comparison_toml(results.comparison))


def deliver(text: str, form: str, path: Path | None, settings: str) -> None:
    if path is None:
        sys.stdout.write(text)
        return
    save(path, text.encode())
    if form == "csv" and path.is_file():
        # The columns are fixed, so the settings go in a file of their own.
        save(path.with_name(f"{path.name}.settings.toml"), settings.encode())


def save(path: Path, content: bytes) -> None:
    try:
        write_whole(path, content)
    except OSError as error:
        raise ProductError(f"{path} cannot be written: {error.strerror}.") from None


def json_document(results: Results) -> dict[str, Any]:
    rows = [
        {
            key: None if isinstance(v, float) and not math.isfinite(v) else v
            for key, v in row.items()
        }
        for row in summary_rows(results)
    ]
    return {
        "format": JSON_FORMAT,
        "version": __version__,
        "model_version": results.comparison.study.version,
        "settings": results.comparison.settings(),
        "assumptions": results.comparison.study.assumptions(results.comparison.scenarios),
        "caveats": caveats(results.comparison),
        "results": rows,
    }
