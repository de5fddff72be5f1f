"""Where the product keeps things: its cache, users' data, and the folders that ship with it."""

import os
from functools import cache
from pathlib import Path

import platformdirs

APPLICATION = "mse-explorer"


def cache_folder() -> Path:
    """Everything under this folder can be recomputed, so it is safe to delete."""
    home = os.environ.get("MSE_HOME")
    if home:
        return Path(home).expanduser().absolute() / "cache"
    return platformdirs.user_cache_path(APPLICATION, appauthor=False)


def data_folder() -> Path:
    """What users have added. Clearing the cache leaves it."""
    home = os.environ.get("MSE_HOME")
    if home:
        return Path(home).expanduser().absolute() / "data"
    return platformdirs.user_data_path(APPLICATION, appauthor=False) / "data"


def private_folder(*names: str) -> Path:
    """Make a folder in the cache that only its owner can open: cached code is loaded and run."""
    root = cache_folder()
    root.mkdir(mode=0o700, parents=True, exist_ok=True)
    folder = root.joinpath(*names)
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    return folder


@cache
def shipped_folder(package: str, name: str) -> Path:
    """Find a folder that sits inside `package` in a wheel, and at the top of a checkout."""
    root = Path(__file__).resolve().parent.parent
    packaged = root / package / name
    return packaged if packaged.is_dir() else root / name
