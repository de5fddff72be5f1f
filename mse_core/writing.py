"""Writing a file whole or not at all, so that a full disk never spoils the one already there."""

import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

DRAFTS = ".????????????????.draft"
ABANDONED_SECONDS = 3600


def _remove_abandoned(folder: Path) -> None:
    """A process that is killed as it writes leaves its draft behind."""
    with suppress(OSError):
        for draft in folder.glob(DRAFTS):
            if time.time() - draft.stat().st_mtime > ABANDONED_SECONDS:
                draft.unlink()


@contextmanager
def written_beside(path: Path, content: bytes) -> Iterator[Path]:
    """Yield a hidden file with this content, in the folder of `path` and with its permissions."""
    _remove_abandoned(path.parent)
    draft = path.with_name(f".{secrets.token_hex(8)}.draft")
    try:
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(OSError):
            shutil.copymode(path, draft)
        yield draft
    finally:
        with suppress(OSError):
            draft.unlink()


def write_whole(path: Path, content: bytes) -> None:
    # A device or a pipe cannot be replaced, and nor can a file in a folder that is read-only.
    if path.exists() and not (path.is_file() and os.access(path.resolve().parent, os.W_OK)):
        path.write_bytes(content)
        return
    with written_beside(path.resolve(), content) as draft:
        draft.replace(path.resolve())
