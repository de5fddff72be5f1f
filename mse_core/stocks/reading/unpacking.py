"""Reading a file that may be compressed, a piece at a time and no further than a limit."""

import bz2
import gzip
import io
import lzma
import zlib
from typing import Any

from mse_core.errors import InputError

LARGEST_UNPACKED = 2_000_000_000  # bytes
PIECE = 1 << 20  # bytes
OPENERS: dict[bytes, Any] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ\0": lzma.open}


def size_text(size: int) -> str:
    return f"{size // 10**9} GB" if size >= 10**9 else f"{size // 10**6} MB"


class Unpacked:
    """The content of a plain, gzip, bzip2 or xz file."""

    def __init__(self, content: bytes, file: str) -> None:
        opener = next((each for mark, each in OPENERS.items() if content.startswith(mark)), None)
        self.file, self.is_compressed = file, opener is not None
        self._source = opener(io.BytesIO(content)) if opener else io.BytesIO(content)
        self._held, self._position, self._unpacked = b"", 0, 0

    def _next_piece(self) -> bytes:
        try:
            piece: bytes = self._source.read(PIECE)
        except (OSError, EOFError, zlib.error, lzma.LZMAError):
            raise self.damaged() from None
        self._unpacked += len(piece)
        self._expect(0)
        return piece

    def _expect(self, count: int) -> None:
        if self._unpacked + count > LARGEST_UNPACKED:
            raise self.too_large(LARGEST_UNPACKED)

    def damaged(self) -> InputError:
        return InputError("file", self.file, "the whole file; this one is damaged or cut short")

    def too_large(self, limit: int) -> InputError:
        verb = "that unpacks to" if self.is_compressed else "of"
        return InputError(
            "file", self.file, f"a file of this kind {verb} at most {size_text(limit)}"
        )

    def peek(self, count: int) -> bytes:
        """Return the next `count` bytes, or as many as there are, without taking them."""
        if (held := len(self._held) - self._position) < count:
            pieces = [self._held[self._position :]]
            while held < count and (piece := self._next_piece()):
                pieces.append(piece)
                held += len(piece)
            self._held, self._position = b"".join(pieces), 0
        return self._held[self._position : self._position + count]

    def take(self, count: int) -> bytes:
        if len(found := self.peek(count)) != count:
            raise self.damaged()
        self._position += count
        return found

    def skip(self, count: int) -> None:
        self._expect(count)
        while count > (held := len(self._held) - self._position):
            count -= held
            self._held, self._position = self._next_piece(), 0
            if not self._held:
                raise self.damaged()
        self._position += count

    def rest(self, limit: int) -> bytes:
        if len(found := self.peek(limit + 1)) > limit:
            raise self.too_large(limit)
        return found
