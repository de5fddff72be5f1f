"""Finished blocks, kept on disk so that no work is done twice."""

import sqlite3
import zlib
from functools import cache
from pathlib import Path

import diskcache
import numpy as np

from mse_core.errors import ProductError
from mse_core.folders import cache_folder, private_folder
from mse_core.studies.declarations import Records, Study

SIZE_LIMIT = 2 * 2**30  # bytes; past it, the oldest blocks go
CHECKSUM_BYTES = 4
STORAGE_ERRORS = (OSError, sqlite3.Error, diskcache.Timeout)


def open_store(name: str) -> diskcache.Cache:
    try:
        return _open(private_folder(name))
    except STORAGE_ERRORS as error:
        raise _unusable(error) from error


@cache
def _open(folder: Path) -> diskcache.Cache:
    # Values go in the database itself, so a job killed mid-write leaves nothing behind.
    return diskcache.Cache(str(folder), size_limit=SIZE_LIMIT, disk_min_file_size=2**24)


def _unusable(error: Exception) -> ProductError:
    return ProductError(
        f"The cache in {cache_folder()} cannot be used ({error}). "
        "Delete that folder, or set MSE_HOME to one with room that you can write to."
    )


class BlockCache:
    """Blocks are plain bytes behind a checksum; a damaged one counts as missing."""

    def __init__(self, study: Study) -> None:
        self.study = study

    def get(self, key: str, replicates: range) -> Records | None:
        try:
            stored = open_store("results").get(self._name(key, replicates))
        except STORAGE_ERRORS as error:
            raise _unusable(error) from error
        if not isinstance(stored, bytes):
            return None
        checksum, content = stored[:CHECKSUM_BYTES], stored[CHECKSUM_BYTES:]
        intact = checksum == self._checksum(content)
        whole = len(content) == len(replicates) * self.study.record_type.itemsize
        return np.frombuffer(content, self.study.record_type) if intact and whole else None

    def put(self, key: str, replicates: range, records: Records) -> None:
        content = records.tobytes()
        try:
            stored = self._checksum(content) + content
            open_store("results").set(self._name(key, replicates), stored, retry=True)
        except STORAGE_ERRORS as error:
            raise _unusable(error) from error

    @staticmethod
    def _name(key: str, replicates: range) -> str:
        return f"{key}:{replicates.start}-{replicates.stop}"

    @staticmethod
    def _checksum(content: bytes) -> bytes:
        return zlib.crc32(content).to_bytes(CHECKSUM_BYTES, "little")
