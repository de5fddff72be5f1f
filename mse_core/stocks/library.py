"""Users' own stocks: a TOML file each, apart from the cache. Nothing here deletes a stock."""

import hashlib
import re
import threading
from contextlib import suppress
from datetime import UTC, datetime
from functools import lru_cache
from itertools import count
from pathlib import Path
from typing import NamedTuple

from mse_core.errors import InputError, ProductError
from mse_core.folders import data_folder
from mse_core.stocks.bundled import BUNDLED, RESERVED_STOCKS, bundled_stock
from mse_core.stocks.stock import Stock, read_stock
from mse_core.toml import compact_toml, parse_toml
from mse_core.writing import written_beside

STOCK_ID = re.compile(r"[A-Za-z][A-Za-z0-9_-]{0,39}")
RESERVED = re.compile(r"all|con|prn|aux|nul|(com|lpt)[0-9]", re.IGNORECASE)  # most, by Windows
MOST_FILES = 2000  # of stocks and their earlier versions, for visitors to the page
_SAVING = threading.Lock()


class StoredStock(NamedTuple):
    """`owner` marks the browser that added it. The command line is `None`, and may do anything."""

    id: str
    stock: Stock
    owner: str | None
    stamp: str = ""  # of its file's content, to tell whether that has changed

    def open_to(self, visitor: str | None) -> bool:
        return visitor is None or visitor == self.owner


def check_id(given: object) -> str:
    if not isinstance(given, str) or not STOCK_ID.fullmatch(given):
        raise InputError("the stock's id", given, "a letter, then up to 39 letters, digits, _ or -")
    if given in RESERVED_STOCKS or RESERVED.fullmatch(given):
        raise InputError("the stock's id", given, "an id that is not built in or reserved")
    return given


def _folder() -> Path:
    return data_folder() / "stocks"


def _path(stock_id: str) -> Path:
    return _folder() / f"{check_id(stock_id)}.toml"


def _versions(stock_id: str = "*") -> list[Path]:
    """Those removed or replaced, oldest first."""
    return sorted((_folder() / "removed").glob(f"{stock_id}.*.toml"))


def own_ids() -> list[str]:
    stems = sorted(path.stem for path in _folder().glob("*.toml"))
    return [stem for stem in stems if STOCK_ID.fullmatch(stem) and stem not in RESERVED_STOCKS]


def is_bundled(stock_id: object) -> bool:
    """Whether the id is a bundled stock's, and no user's."""
    return stock_id in RESERVED_STOCKS or (stock_id in BUNDLED and stock_id not in own_ids())


def has_earlier(stock_id: str) -> bool:
    """Whether `restore` has a version to bring back."""
    return bool(_versions(stock_id))


def _read(path: Path) -> StoredStock:
    try:
        return _parsed(path.name, path.read_bytes())
    except OSError as error:
        raise ProductError(
            f"The stock file {path.name} cannot be read: {error.strerror}."
        ) from None


def _stamp(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:16]


@lru_cache(maxsize=256)
def _parsed(name: str, content: bytes) -> StoredStock:
    data = parse_toml(content, name)
    owner = data.pop("owner", None)
    return StoredStock(name.partition(".")[0], read_stock(name, data), owner, _stamp(content))


def entry(stock_id: object, field: str = "stock") -> StoredStock:
    if is_bundled(stock_id):
        return StoredStock(str(stock_id), bundled_stock(stock_id), None)
    if stock_id not in (own := own_ids()):
        known = ", ".join([*BUNDLED, *own[:20]])
        gone = STOCK_ID.fullmatch(str(stock_id)) and has_earlier(str(stock_id))
        why = "that one was removed" if gone else "no stock of that id has been added here"
        raise InputError(field, stock_id, f"one of {known}; {why}")
    return _read(_path(str(stock_id)))


def entries(removed: bool = False) -> tuple[list[StoredStock], list[str]]:
    """And what is wrong with any file that cannot be read, which hides none of the others."""
    last = {path.name.partition(".")[0]: path for path in _versions()} if removed else {}
    paths = (
        [p for name, p in last.items() if name not in own_ids()]
        if removed
        else [_folder() / f"{name}.toml" for name in own_ids()]
    )
    found, problems = [], []
    for path in paths:
        try:
            found.append(_read(path))
        except ProductError as error:
            problems.append(str(error))
    return found, problems


def free_id(name: str) -> str:
    stem = re.sub(r"[^a-z0-9]+", "_", name.lower()).strip("_")[:32]
    stem = stem if STOCK_ID.fullmatch(stem) and not RESERVED.fullmatch(stem) else f"stock_{stem}"
    candidates = (stem if number == 1 else f"{stem}_{number}" for number in count(1))
    taken = {*BUNDLED, *own_ids(), *(path.name.partition(".")[0] for path in _versions())}
    return next(each for each in candidates if each not in taken)


def stock_toml(stock: Stock, **more: object) -> str:
    """The file ends with a list that is required, so that one which is cut short is refused."""
    data = stock.model_dump(mode="json", exclude_none=True)
    data["provenance"] = {key: each for key, each in data["provenance"].items() if each != {}}
    history = data["history"] = data.pop("history")
    history["recruits"] = history.pop("recruits")
    return compact_toml(more | {key: part for key, part in data.items() if part != {}})


def add(
    stock_id: str,
    stock: Stock,
    visitor: str | None = None,
    replace: bool = False,
    stamp: str | None = None,
) -> None:
    """A stock that is replaced is kept among the removed.

    With the `stamp` that its entry had when it was opened, it is not replaced if it has changed.
    """
    with _SAVING:
        if replace and stamp and stock_id in own_ids() and entry(stock_id).stamp != stamp:
            raise ProductError(
                f"{stock_id} was changed elsewhere since you opened it, so nothing is saved. "
                "Save under another id to keep both, or reload to see that change."
            )
        _add(stock_id, stock, visitor, replace)


def _add(stock_id: str, stock: Stock, visitor: str | None, replace: bool) -> None:
    path, owner = _path(stock_id), visitor
    if visitor and len(own_ids()) + len(_versions()) >= MOST_FILES:
        raise ProductError(f"This server already holds {MOST_FILES:,} stock files, its limit.")
    if visitor and not path.exists() and (earlier := _versions(stock_id)):
        _check_open(_read(earlier[-1]), visitor)  # or its owner could not bring it back
    if replace := replace and path.exists():
        try:
            owner = _check_open(_read(path), visitor).owner
        except InputError:
            if visitor:  # the command line may replace a damaged file
                raise
        _write(_aside(stock_id), path.read_bytes())
    content = stock_toml(stock, **({"owner": owner} if owner else {})).encode()
    if not _write(path, content, replace):
        way = "open that stock to change it" if visitor else "--replace"
        raise InputError("the stock's id", stock_id, f"an id not in use, or {way}")


def remove(stock_id: str, visitor: str | None = None) -> None:
    if visitor or stock_id not in own_ids():
        _check_open(entry(check_id(stock_id)), visitor)
    try:
        _aside(stock_id).parent.mkdir(exist_ok=True)
        _path(stock_id).rename(_aside(stock_id))
    except OSError as error:
        raise _unwritable(error) from None


def restore(stock_id: str, visitor: str | None = None) -> None:
    """Bring back the last version that was removed or replaced. A present one takes its place."""
    path, versions = _path(stock_id), _versions(stock_id)
    if not versions:
        raise InputError("the stock's id", stock_id, "that of a stock that was removed or replaced")
    _check_open(_read(versions[-1]), visitor)
    if path.exists():
        remove(stock_id, visitor)
    try:
        versions[-1].rename(path)
    except OSError as error:
        raise _unwritable(error) from None


def _check_open(found: StoredStock, visitor: str | None) -> StoredStock:
    if not found.open_to(visitor):
        raise InputError("the stock's id", found.id, "one of your own; that one is someone else's")
    return found


def _aside(stock_id: str) -> Path:
    return _folder() / "removed" / f"{stock_id}.{datetime.now(UTC):%Y%m%dT%H%M%S%f}.toml"


def _write(path: Path, content: bytes, replace: bool = False) -> bool:
    """Whole or not at all. False if the file exists and is not to be replaced."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with written_beside(path, content) as draft:
            if not replace:
                with suppress(OSError):  # not every file system has links
                    path.hardlink_to(draft)  # unlike a rename, it fails if another was first
                    return True
                if path.exists():
                    return False
            draft.replace(path)
    except OSError as error:
        raise _unwritable(error) from None
    return True


def _unwritable(error: OSError) -> ProductError:
    return ProductError(
        f"Stocks cannot be written in {_folder()} ({error.strerror}). None has changed."
    )
