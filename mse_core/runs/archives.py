"""One file of precomputed results: a NumPy archive with an [option, replicate] array a field.

Trajectories go in as differences between years and between options, low bytes first. Options meet
the same futures, so those differences are small and compress well. Their sign is moved to the
lowest bit, which leaves the high bytes empty. Arrays of unsigned bytes are older, and lack that.
"""

import io
import zipfile
import zlib
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mse_core.errors import ProductError
from mse_core.studies.declarations import Records, Study
from mse_core.studies.records import NOT_SHIPPED
from mse_core.writing import write_whole

Fields = dict[str, NDArray[np.generic]]


def damaged(path: Path) -> ProductError:
    return ProductError(
        f"The precomputed file {path.name} is damaged: reinstall, or run mse precompute."
    )


def read_fields(path: Path) -> Fields:
    try:
        with path.open("rb") as file, np.load(file, allow_pickle=False) as archive:
            return dict(archive)
    except (OSError, ValueError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise damaged(path) from error


def records_of(
    study: Study, fields: Mapping[str, NDArray[np.generic]], partial: bool = False
) -> Records | None:
    """Return [option, replicate] records. If a field is lacking, only `partial` ones can be had."""
    names = study.record_type.names or ()
    # A metric that needs another level of some factor has no value, and need not be stored.
    blank = {metric.id for metric in study.metrics if metric.needs}
    blank |= set(map(study.breakdown.field, blank) if study.breakdown else ())
    if not (partial or all(name in fields or name in blank for name in names)):
        return None
    records = np.zeros(fields[names[0]].shape[:2], study.record_type)
    for name in names:
        if name not in study.coded_fields:
            records[name] = fields.get(name, np.nan)
        if name not in study.coded_fields or name not in fields:
            continue
        steps = np.ascontiguousarray(np.moveaxis(fields[name], 0, -1)).view("<i2")[..., 0]
        if fields[name].dtype == np.int8:
            steps = (steps.view("<u2") >> 1).view("<i2") ^ -(steps & 1)
        codes, kept = steps.cumsum(axis=0, dtype="<i2").cumsum(axis=2, dtype="<i2"), steps.shape[1]
        codes += _expected(study, name, records[:, :kept])
        records[name][:, :kept], records[name][:, kept:] = codes, NOT_SHIPPED
    records.flags.writeable = False
    return records


def write_archive(
    path: Path, study: Study, by_option: Sequence[Records], names: Iterable[str]
) -> None:
    records = np.stack(by_option)
    fields = {name: records[name] for name in names}
    for name in fields.keys() & study.coded_fields:
        steps = (fields[name] - _expected(study, name, records))[:, : study.shipped_trajectories]
        for axis in (0, 2):
            steps = np.diff(steps, axis=axis, prepend=np.int16(0))
        steps = ((steps << 1) ^ (steps >> 15)).astype("<i2")
        planes = np.moveaxis(steps[..., None].view(np.int8), -1, 0)
        fields[name] = np.ascontiguousarray(planes)
    np.savez_compressed(content := io.BytesIO(), allow_pickle=False, **fields)
    write_whole(path, content.getvalue())


def _expected(study: Study, name: str, records: Records) -> Any:
    """Return the codes that a series is stored relative to. Codes are logs, so powers multiply."""
    near = next((series.near for series in study.series if series.id == name), {})
    return sum(power * records[other] for other, power in near.items())
