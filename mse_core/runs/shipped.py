"""The precomputed results: a folder per study, with a manifest and a NumPy archive per scenario.

The manifest lists, for each archive, the cell key of every option in it. Results are found by key
alone, so those of another model version or other data are never shown.
"""

import json
import zipfile
import zlib
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import numpy as np

from mse_core.errors import ProductError
from mse_core.folders import shipped_folder
from mse_core.studies.declarations import Records, Study

FORMAT = 1
MANIFEST, EXAMPLE = "manifest.json", "example.json"


@cache
def study_folder(study: Study) -> Path:
    return shipped_folder("mse_core", "precomputed") / study.id


def shipped_records(study: Study, key: str) -> Records | None:
    folder = study_folder(study)
    found = _index(folder).get(key)
    if found is None:
        return None
    name, row = found
    records: Records = _archive(folder, name, study)[row]
    return records


def shipped_example(study: Study) -> dict[str, Any]:
    path = study_folder(study) / EXAMPLE
    try:
        return json.loads(path.read_text(encoding="utf-8"))
    except (OSError, ValueError) as error:
        raise _damaged(path) from error


def forget_shipped() -> None:
    _index.cache_clear()
    _archive.cache_clear()


def _damaged(path: Path) -> ProductError:
    return ProductError(
        f"The precomputed file {path.name} is damaged: reinstall, or run mse precompute."
    )


@cache
def _index(folder: Path) -> dict[str, tuple[str, int]]:
    try:
        manifest = json.loads((folder / MANIFEST).read_text(encoding="utf-8"))
        files = manifest["files"] if manifest["format"] == FORMAT else {}
        return {key: (name, row) for name, keys in files.items() for row, key in enumerate(keys)}
    except FileNotFoundError:
        return {}
    except (OSError, ValueError, KeyError) as error:
        raise _damaged(folder / MANIFEST) from error


@lru_cache(maxsize=1024)
def _archive(folder: Path, file_name: str, study: Study) -> Records:
    """[option, replicate] records."""
    path = folder / file_name
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            fields = {name: archive[name] for name in study.record_type.names or ()}
    except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise _damaged(path) from error
    for name in study.coded_fields:
        steps = np.ascontiguousarray(np.moveaxis(fields[name], 0, -1)).view("<i2")[..., 0]
        fields[name] = steps.cumsum(axis=0, dtype="<i2").cumsum(axis=2, dtype="<i2")
    records = np.empty(next(iter(fields.values())).shape[:2], study.record_type)
    for name, values in fields.items():
        records[name] = values
    records.flags.writeable = False
    return records


def write_archive(path: Path, study: Study, by_option: Sequence[Records]) -> None:
    """Trajectories go in as differences between years and between options, low bytes first.

    Options meet the same futures, so those differences are small and compress well.
    """
    records = np.stack(by_option)
    fields = {name: records[name] for name in study.record_type.names or ()}
    for name in study.coded_fields:
        steps = fields[name]
        for axis in (0, 2):
            steps = np.diff(steps, axis=axis, prepend=np.int16(0))
        planes = np.moveaxis(steps.astype("<i2")[..., None].view(np.uint8), -1, 0)
        fields[name] = np.ascontiguousarray(planes)
    np.savez_compressed(path, allow_pickle=False, **fields)
