"""Finished blocks, kept on disk so that no work is done twice."""

import sqlite3
import zlib
from functools import cached_property
from pathlib import Path

import diskcache
import numpy as np

from mse_core.errors import ProductError
from mse_core.folders import cache_folder, private_folder
from mse_core.studies.declarations import Records, Study

SIZE_LIMIT = 2 * 2**30  # bytes; past it, the oldest blocks go
CHECKSUM_BYTES = 4
STORAGE_ERRORS = (OSError, sqlite3.Error, diskcache.Timeout)

_stores: dict[Path, tuple[int | None, diskcache.Cache]] = {}


def open_store(name: str) -> diskcache.Cache:
    try:
        folder = private_folder(name)
        # If the folder has been deleted, an open store would go on using the file that has gone.
        if folder not in _stores or _stores[folder][0] != _identity(folder):
            # Values go in the database itself, so a job killed mid-write leaves nothing behind.
            opened = diskcache.Cache(str(folder), size_limit=SIZE_LIMIT, disk_min_file_size=2**24)
            _stores[folder] = _identity(folder), opened
        return _stores[folder][1]
    except STORAGE_ERRORS as error:
        raise _unusable(error) from error


def _identity(folder: Path) -> int | None:
    try:
        return (folder / diskcache.core.DBNAME).stat().st_ino
    except FileNotFoundError:
        return None


def _unusable(error: Exception) -> ProductError:
    return ProductError(
        f"The cache in {cache_folder()} cannot be used ({error}). "
        "Stop the server and delete that folder, or set MSE_HOME to one with room that you can "
        "write to."
    )


def load(name: str, opened: diskcache.Cache | None = None) -> bytes | None:
    """Values are plain bytes behind a checksum; a damaged one counts as missing."""
    try:
        stored = (open_store("results") if opened is None else opened).get(name)
    except STORAGE_ERRORS as error:
        raise _unusable(error) from error
    if not isinstance(stored, bytes):
        return None
    checksum, content = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
    return content if checksum == _checksum(content) else None


def store(name: str, content: bytes) -> None:
    try:
        open_store("results").set(name, _checksum(content) + content, retry=True)
    except STORAGE_ERRORS as error:
        raise _unusable(error) from error


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(CHECKSUM_BYTES, "little")


class BlockCache:
    def __init__(self, study: Study) -> None:
        self.study = study
        # Blocks are raw records, so those with other fields must never be read as these.
        self.layout = zlib.crc32(str(study.record_type.descr).encode())

    @cached_property
    def opened(self) -> diskcache.Cache:
        """A large comparison reads thousands of blocks, so the store is looked for only once."""
        return open_store("results")

    def get(self, key: str, replicates: range) -> Records | None:
        content, record_type = (
            load(self._name(key, replicates), self.opened),
            self.study.record_type,
        )
        if content is None or len(content) != len(replicates) * record_type.itemsize:
            return None
        return np.frombuffer(content, record_type)

    def put(self, key: str, replicates: range, records: Records) -> None:
        store(self._name(key, replicates), records.tobytes())

    def _name(self, key: str, replicates: range) -> str:
        return f"{key}:{self.layout}:{replicates.start}-{replicates.stop}"
