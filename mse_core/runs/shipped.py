"""The precomputed results: a folder per study, with a manifest and an archive per scenario.

The manifest lists, for each archive, the cell key of every option in it. Results are found by key
alone, so those of another model version or other data are never shown. Fields that a study gained
later are in a further archive with the same keys, so that the first is never rewritten.
"""

import json
import threading
from collections import defaultdict
from functools import cache
from pathlib import Path
from typing import Any

from cachetools import LRUCache, cached

from mse_core.folders import shipped_folder
from mse_core.runs.archives import Fields, damaged, read_fields, records_of
from mse_core.runs.tasks import cell_key, digest
from mse_core.studies.comparison import Comparison
from mse_core.studies.declarations import Records, Study

FORMAT = 2
MOST_BYTES = 80_000_000  # of unpacked results that a process keeps; any one study's grid fits
MANIFEST = "manifest.json"
EXAMPLE = "example.json"


@cache
def study_folder(study: Study) -> Path:
    return shipped_folder("mse_core", "precomputed") / study.id


def shipped_comparisons(study: Study) -> list[Comparison]:
    return [
        Comparison(
            study.id,
            factors={name: levels for name, levels in grid.items() if name != "options"},
            options=grid.get("options"),
        )
        for grid in study.precomputed
    ]


def shipped_records(study: Study, key: str) -> Records | None:
    folder = study_folder(study)
    found = _index(folder, study).get(key)
    if found is None:
        return None
    names, row = found
    records = _records(folder, names, study)
    return None if records is None else records[row]


def shipped_example(study: Study) -> dict[str, Any]:
    path = study_folder(study) / EXAMPLE
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise damaged(path) from error


def forget_shipped() -> None:
    _index.cache_clear()
    _records.cache_clear()


def read_manifest(folder: Path, study: Study) -> dict[tuple[str, ...], list[str]]:
    """Return the names of the archives that hold each list of cell keys."""
    try:
        manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
        files = manifest["files"] if manifest["format"] in (1, FORMAT) else {}
        if manifest["format"] == 1:
            files = _from_format_1(folder, study, files)
    except FileNotFoundError:
        return {}
    except (OSError, ValueError, KeyError) as error:
        raise damaged(folder / MANIFEST) from error
    archives = defaultdict(list)
    for name, keys in files.items():
        archives[tuple(keys)].append(name)
    return dict(archives)


def _from_format_1(folder: Path, study: Study, files: dict[str, list[str]]) -> dict[str, list[str]]:
    """Return the files under today's keys. Those of format 1 hashed the record's layout too."""
    layout = [
        (name, "<i2", each.shape[3:]) if each.dtype == "u1" else (name, "<f4", each.shape[2:])
        for name, each in read_fields(folder / next(iter(files))).items()
    ]
    described = str([each if each[2] else each[:2] for each in layout])
    renamed = {}
    for comparison in shipped_comparisons(study):
        for scenario in comparison.scenarios:
            shared = [study.id, study.version, described, study.inputs(scenario)]
            for definition in (option.definition for option in comparison.options):
                own = [study.effective_levels(scenario), definition.inputs(), comparison.seed]
                renamed[digest(shared + own)] = cell_key(
                    study, scenario, definition, comparison.seed
                )
    return {name: [renamed.get(key, key) for key in keys] for name, keys in files.items()}


def fields_in(folder: Path, names: tuple[str, ...] | list[str]) -> Fields:
    return {key: each for name in names for key, each in read_fields(folder / name).items()}


@cache
def _index(folder: Path, study: Study) -> dict[str, tuple[tuple[str, ...], int]]:
    return {
        key: (tuple(names), row)
        for keys, names in read_manifest(folder, study).items()
        for row, key in enumerate(keys)
    }


@cached(LRUCache(MOST_BYTES, lambda found: getattr(found, "nbytes", 0)), lock=threading.Lock())
def _records(folder: Path, names: tuple[str, ...], study: Study) -> Records | None:
    return records_of(study, fields_in(folder, names))
